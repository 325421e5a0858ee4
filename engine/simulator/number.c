/* Scales the double by the power of ten that makes the gap to its neighbours 1 to 10 wide. At most
 * one multiple of ten then reads back as the same double; failing that, the nearest integer does.
 * (The idea is that of Giulietti's Schubfach.) The scaling is inexact by under 2^-60, so a decimal
 * counts as reading back only with a margin, which costs digits on an exact tie and nowhere else.
 */
#include "simulator/number.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef struct {
  uint64_t high, low;
} Wide;

typedef struct {
  uint64_t digits;
  int exponent;
} Decimal;

enum { STRIDE = 27, LEAST_STRIDE = -11 };

/* The first 128 bits of 5^(27 i), for i from -11 to 12. */
static const Wide coarse_powers[] = {
    {0xa76c582338ed2621, 0xaf2af2b80af6f24e}, {0x873e4f75e2224e68, 0x5a7744a6e804a291},
    {0xda7f5bf590966848, 0xaf39a475506a899e}, {0xb080392cc4349dec, 0xbd8d794d96aacfb3},
    {0x8e938662882af53e, 0x547eb47b7282ee9c}, {0xe65829b3046b0afa, 0x0cb4a5a3112a5112},
    {0xba121a4650e4ddeb, 0x92f34d62616ce413}, {0x964e858c91ba2655, 0x3a6a07f8d510f86f},
    {0xf2d56790ab41c2a2, 0xfae27299423fb9c3}, {0xc428d05aa4751e4c, 0xaa97e14c3c26b886},
    {0x9e74d1b791e07e48, 0x775ea264cf55347d}, {0x8000000000000000, 0x0000000000000000},
    {0xcecb8f27f4200f3a, 0x0000000000000000}, {0xa70c3c40a64e6c51, 0x999090b65f67d924},
    {0x86f0ac99b4e8dafd, 0x69a028bb3ded71a3}, {0xda01ee641a708de9, 0xe80e6f4820cc9495},
    {0xb01ae745b101e9e4, 0x5ec05dcff72e7f8f}, {0x8e41ade9fbebc27d, 0x14588f13be847307},
    {0xe5d3ef282a242e81, 0x8f1668c8a86da5fa}, {0xb9a74a0637ce2ee1, 0x6d953e2bd7173692},
    {0x95f83d0a1fb69cd9, 0x4abdaf101564f98e}, {0xf24a01a73cf2dccf, 0xbc633b39673c8cec},
    {0xc3b8358109e84f07, 0x0a862f80ec4700c8}, {0x9e19db92b4e31ba9, 0x6c07a2c26a8346d1}};

static inline Wide multiply(uint64_t a, uint64_t b) {
  const uint64_t half = 0xffffffff;
  const uint64_t lowest = (a & half) * (b & half);
  const uint64_t first = (a >> 32) * (b & half) + (lowest >> 32);
  const uint64_t second = (a & half) * (b >> 32) + (first & half);
  return (Wide){(a >> 32) * (b >> 32) + (first >> 32) + (second >> 32), a * b};
}

/* The upper 128 bits of the product. */
static inline Wide multiply_wide(Wide a, uint64_t b) {
  Wide product = multiply(a.high, b);
  const uint64_t carried = multiply(a.low, b).high;
  product.low += carried;
  product.high += product.low < carried;
  return product;
}

/* The first 128 bits of 10^n, which are those of 5^n. */
static Wide leading_bits_of_power(int n) {
  const int from_least = n - STRIDE * LEAST_STRIDE;
  uint64_t fine = 1;
  for (uint64_t left = from_least % STRIDE, square = 5; left; left /= 2, square *= square)
    fine *= left % 2 ? square : 1;
  const Wide power =
      multiply_wide(coarse_powers[from_least / STRIDE], fine << __builtin_clzll(fine));
  return power.high >> 63 ? power : (Wide){power.high << 1 | power.low >> 63, power.low << 1};
}

/* `value` is finite and above 0. */
static Decimal to_decimal(double value) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  const int biased = (int)(bits >> 52);
  const uint64_t stored = bits & ((UINT64_C(1) << 52) - 1);
  const uint64_t significand = biased ? stored | UINT64_C(1) << 52 : stored;
  const int exponent = (biased ? biased : 1) - 1075;
  const bool is_lopsided = stored == 0 && biased > 1; /* the neighbour below is twice as near */

  /* The constants are log10(2), log10(4/3) and log2(10) in fixed point. */
  const int decade = (exponent * 1262611 - (is_lopsided ? 524031 : 0)) >> 22;
  const int shift = 3 - exponent - ((-decade * 1741647) >> 19);
  const Wide power = leading_bits_of_power(-decade);
  const Wide gap = {power.high >> shift, /* 124 bits of fraction */
                    power.low >> shift | power.high << 1 << (63 - shift)};
  const Wide scaled = multiply_wide(gap, significand << 4); /* integer and fraction */

  const uint64_t one = UINT64_C(1) << 56, margin = 256;
  const uint64_t above = (gap.high >> 5) - margin;
  const uint64_t below = (gap.high >> (5 + is_lopsided)) - margin;
  const uint64_t fraction = scaled.low >> 8;
  const uint64_t past_ten = scaled.high % 10 * one + fraction;
  if (past_ten < below || 10 * one - past_ten < above)
    return (Decimal){scaled.high / 10 + (past_ten >= below), decade + 1};
  return (Decimal){scaled.high + (fraction >= one / 2 || fraction >= below), decade};
}

static Decimal without_trailing_zeros(Decimal decimal) {
  for (; decimal.digits % 10000 == 0; decimal.exponent += 4)
    decimal.digits /= 10000;
  for (; decimal.digits % 10 == 0; decimal.exponent++)
    decimal.digits /= 10;
  return decimal;
}

/* Writes backwards from `end`, and returns the start. */
static char *put_digits(char *end, uint64_t number) {
  for (; number >= 100; number /= 100) {
    const unsigned pair = number % 100;
    *--end = (char)('0' + pair % 10);
    *--end = (char)('0' + pair / 10);
  }
  *--end = (char)('0' + number % 10);
  if (number >= 10)
    *--end = (char)('0' + number / 10);
  return end;
}

static char *put(char *text, const char *from, int count) {
  memcpy(text, from, count);
  return text + count;
}

static char *put_decimal(char *text, Decimal decimal) {
  static const char zeros[] = "0.000000000000000";
  char buffer[20];
  char *const end = buffer + sizeof buffer;
  const char *digits = put_digits(end, decimal.digits);
  const int count = (int)(end - digits);
  const int before_point = count + decimal.exponent;
  if (before_point > -5 && before_point <= 0)
    return put(put(text, zeros, 2 - before_point), digits, count);

  const bool is_plain = before_point > 0 && before_point <= 16;
  const int leading = is_plain ? before_point : 1;
  if (count > leading)
    text = put(put(put(text, digits, leading), ".", 1), digits + leading, count - leading);
  else
    text = put(put(text, digits, count), zeros + 2, leading - count);
  if (is_plain)
    return text;
  digits = put_digits(end, before_point > 0 ? before_point - 1 : 1 - before_point);
  return put(put(text, "e-", before_point > 0 ? 1 : 2), digits, (int)(end - digits));
}

char *sal_put_number(char *text, double value) {
  if (isnan(value))
    return put(text, "nan", 3);
  if (signbit(value))
    *text++ = '-';
  if (value == 0)
    return put(text, "0", 1);
  if (isinf(value))
    return put(text, "inf", 3);
  return put_decimal(text, without_trailing_zeros(to_decimal(fabs(value))));
}

SalNumberText sal_number_text(double value) {
  SalNumberText number;
  *sal_put_number(number.text, value) = '\0';
  return number;
}
