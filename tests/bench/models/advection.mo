model Advection "u_t + u_x = -1000 u (u - 1/2) (u - 1), by upwind differences on N cells"
  parameter Integer N = 1000;
  Real u[N](start = {if i <= N / 3 then 1 else 0 for i in 1:N});
  output Real outlet = u[N];
equation
  for i in 1:N loop
    der(u[i]) = N * ((if i > 1 then u[i - 1] else 1) - u[i])
      - 1000 * u[i] * (u[i] - 0.5) * (u[i] - 1);
  end for;
  annotation(experiment(StopTime = 1));
end Advection;
