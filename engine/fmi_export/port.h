/* The block that stands at each port of an exported model, until its wires are moved to the port.
 * Its one event gives the inputs a round in which to arrive before any equations start. */
typedef struct {
  bool has_begun;
} State;

static double time_advance(const State *s, const Params *p) { return s->has_begun ? INFINITY : 0; }

static void internal(State *s, const Params *p) { s->has_begun = true; }
