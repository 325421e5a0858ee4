model Decay
  parameter Real rate = 1;
  output Real x(start = 1);
equation
  der(x) = -rate * x;
  assert(x < 100, "it grows");
end Decay;
