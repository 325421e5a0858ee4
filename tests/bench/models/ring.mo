model Ring "a wave on a ring: every state is busy, and the next one due is anywhere in memory"
  parameter Integer N = 1000;
  Real x[N](start = {sin(i * i) for i in 1:N});
  output Real first = x[1];
equation
  for i in 1:N loop
    der(x[i]) = x[if i > 1 then i - 1 else N] - x[if i < N then i + 1 else 1];
  end for;
end Ring;
