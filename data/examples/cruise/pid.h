/* The control law that the controller and the supervisor share. */
#pragma once

typedef struct {
  double integral, error;
} Pid;

static inline double pid_step(Pid *pid, const Params *p, double error, double step) {
  double slope = (error - pid->error) / step;
  pid->integral += error * step;
  pid->error = error;
  return p->kp * error + p->ki * pid->integral + p->kd * slope;
}
