# Reads Meson's testlog.json, which has a line for each suite, and prints how many single tests
# passed and failed. A suite that ends badly with no failed test to show for it counts as one.
{
  ran = bad = 0
  if (match($0, /Checks: [0-9]+, Failures: [0-9]+, Errors: [0-9]+/)) {
    split(substr($0, RSTART, RLENGTH), numbers, /[^0-9]+/)
    ran = numbers[2]
    bad = numbers[3] + numbers[4]
  }
  passed += ran - bad
  failed += (bad == 0 && $0 !~ /"result": "(OK|SKIP)"/) ? 1 : bad
}
END { print passed + 0, failed + 0 }
