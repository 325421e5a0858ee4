model A
  constant Integer N = 30;
  parameter Real K[2, 2] = [1, 2; 0, 4], t[:] = {1, 2, 3}, w[N] = linspace(0, 1, N);
  output Real x[N](each start = 1), y[2]; Real q = max(x[i] * i for i in 1:2:N);
initial equation
  x[2] = 0;
equation
  der(x[1]) = -sum(x) + t[integer(time)];
  for i in 2:N loop
    if mod(i, 2) == 0 then der(x[i]) = x[i - 1] - w[i]; else der(x[i]) = q; end if;
  end for;
  if time > 1 then y = K * x[1:2]; else y = {sin(j) for j in 1:2}; end if;
end A;
