/* What a workpiece sends when it is hot. */
typedef struct {
  int number;
  double stay;
} Report;
