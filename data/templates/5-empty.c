typedef struct {
  double sigma; /* the time left until it acts by itself */
} State;
