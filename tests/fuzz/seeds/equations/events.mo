model M "d"
  parameter Real e(min = 0) = 0.7, g = 14 * e;
  output Real h(start = 10), z; Real v; discrete Integer n; output Real s;
equation
  der(h) = v; der(v) = -g + abs(delay(h, 0.1));
  z = solve(z^3 - h, 1, 1e-9);
  when {h < 0, initial()} then reinit(v, -e * pre(v)); n = pre(n) + 1;
  elsewhen sample(0, 1) then if n > 2 then send(s, floor(h)); end if; end when;
  assert(h > -1, "fell");
  annotation(experiment(StopTime = 2));
end M;
