/* Continuous signals that leave an island, as polynomial segments fitted to the solver's step. */
#include "devs/piece.h"
#include "hybrid/island.h"

#include <float.h>

enum { NODES = SAL_SEGMENT_TERMS };

/* Chebyshev's points, in the order in which Newton's form takes them, and two to check the fit. */
static const double fractions[SAL_FIT_SAMPLES] = {0, 1, 0.5, 0.1464, 0.8536, 0.31, 0.69};
static const int in_order_of_time[SAL_FIT_SAMPLES] = {0, 3, 5, 2, 6, 4, 1};

/* One signal along a piece. */
typedef struct {
  const double *offsets;
  double values[SAL_FIT_SAMPLES], tolerance;
} Samples;

static void send(SalMember *member, SalTrack *track, SalSegment segment, bool jumps) {
  SalOutput out = sal_output_for(member->block);
  track->sent = segment;
  track->sent_at = sal_time(member->block);
  track->is_sent = true;
  if (member->extension && track->port < 0)
    member->extension->take_piece(member->block->params, track->element, &segment);
  else
    (jumps ? sal_send_segment : sal_send_update)(&out, track->port, track->element, segment);
}

/* Only the value, at once, for the blocks that act at this instant. Its course follows. */
void sal_announce_jumps(SalIsland *island) {
  for (int i = 0; i < island->member_count; i++) {
    SalMember *member = island->members[i];
    for (int j = member->watched_count; j < member->track_count; j++) {
      SalTrack *track = &member->tracks[j];
      const bool differs = fabs(track->value - track->before) > 1e-12 * fabs(track->value);
      const bool jumps =
          track->has_begun && (member->extension ? track->is_marked : island->may_jump && differs);
      if (jumps || (!track->is_sent && track->leaves_island)) {
        send(member, track, (SalSegment){{track->value}}, jumps);
        track->updated_at = NAN;
      }
      track->before = track->value;
      track->has_begun = true;
      track->is_marked = false;
    }
  }
}

static void take_samples(SalIsland *island, double length, double *offsets) {
  const double now = island->simulator->now;
  double *sample = island->samples;
  for (int k = 0; k < SAL_FIT_SAMPLES; k++) {
    const double time = now + fractions[k] * length;
    offsets[k] = time - now;
    sal_scatter_states(island, sal_states_at(island, time));
    sal_compute_outputs(island, time);
    sal_compute_watched(island, time);
    for (int i = 0; i < island->member_count; i++)
      for (int j = 0; j < island->members[i]->gathered_tracks; j++)
        *sample++ = island->members[i]->tracks[j].value;
  }
}

static Samples samples_of(const SalMember *member, int index, const double *offsets) {
  const SalIsland *island = member->island;
  Samples samples = {.offsets = offsets};
  double size = 0;
  for (int k = 0; k < SAL_FIT_SAMPLES; k++) {
    samples.values[k] = island->samples[(size_t)k * island->track_count + index];
    size = fmax(size, fabs(samples.values[k]));
  }
  samples.tolerance = member->integration.absolute_tolerance +
                      (member->integration.relative_tolerance + 64 * DBL_EPSILON) * size;
  return samples;
}

/* Terms that are mere rounding are dropped: over a short piece they would be huge. */
static SalSegment fit(const Samples *samples) {
  const double *s = samples->offsets;
  double differences[NODES];
  memcpy(differences, samples->values, sizeof differences);
  for (int order = 1; order < NODES; order++)
    for (int k = NODES - 1; k >= order; k--)
      differences[k] = (differences[k] - differences[k - 1]) / (s[k] - s[k - order]);
  const double rounding =
      256 * DBL_EPSILON * fmax(fabs(samples->values[0]), fabs(samples->values[1]));
  int degree = NODES - 1;
  while (degree > 0 &&
         !(isfinite(differences[degree]) &&
           fabs(differences[degree]) * pow(s[1], degree) > rounding + 1e-3 * samples->tolerance))
    degree--;
  SalSegment segment = {{differences[degree]}};
  for (int k = degree - 1; k >= 0; k--) {
    for (int j = NODES - 1; j >= 1; j--)
      segment.c[j] = segment.c[j - 1] - s[k] * segment.c[j];
    segment.c[0] = differences[k] - s[k] * segment.c[0];
  }
  return segment;
}

static bool is_published(const SalTrack *track) { return track->port < 0 || track->leaves_island; }

/* In tolerances. */
static double worst_misfit(const SalIsland *island, const double *offsets) {
  double worst = 0;
  for (int i = 0, index = 0; i < island->member_count; i++) {
    const SalMember *member = island->members[i];
    for (int j = 0; j < member->gathered_tracks; j++, index++) {
      if (!is_published(&member->tracks[j]))
        continue;
      const Samples samples = samples_of(member, index, offsets);
      const SalSegment segment = fit(&samples);
      for (int k = NODES; k < SAL_FIT_SAMPLES; k++)
        worst = fmax(worst, fabs(sal_segment_value(&segment, offsets[k]) - samples.values[k]) /
                                samples.tolerance);
    }
  }
  return worst;
}

/* How long what the receivers hold stays within the tolerance. */
static double life_of_sent(const SalTrack *track, const Samples *samples, double now) {
  double life = 0;
  for (int i = 0; i < SAL_FIT_SAMPLES; i++) {
    const int k = in_order_of_time[i];
    const double held = sal_segment_value(&track->sent, now - track->sent_at + samples->offsets[k]);
    const double error = fabs(held - samples->values[k]) / samples->tolerance;
    if (error > 1)
      return i == 1 ? samples->offsets[k] / error : life;
    life = samples->offsets[k];
  }
  return INFINITY;
}

/* Returns how long the receivers are served. A right value is not updated twice at one instant, or
 * two solvers in a loop would never let time pass. */
static double publish_track(SalMember *member, SalTrack *track, const Samples *samples) {
  const double now = sal_time(member->block);
  const SalSegment segment = fit(samples);
  if (track->port < 0) {
    const bool is_level =
        segment.c[1] == 0 && segment.c[2] == 0 && segment.c[3] == 0 && segment.c[4] == 0;
    if (!track->is_sent || !is_level || !track->is_level || segment.c[0] != track->sent.c[0])
      send(member, track, segment, false);
    track->is_level = is_level;
    return INFINITY;
  }
  const double life = life_of_sent(track, samples, now);
  if (life == INFINITY || (life > 0 && track->updated_at == now))
    return life;
  track->updated_at = now;
  send(member, track, segment, false);
  return INFINITY;
}

static double choose_length(SalIsland *island, double shortest, double *offsets) {
  const double whole = fmax(island->to - island->simulator->now, 0);
  double length = fmin(whole, island->piece_limit);
  if (length < whole)
    island->piece_limit *= 2;
  for (;;) {
    take_samples(island, length < shortest ? 0 : length, offsets);
    const double misfit = worst_misfit(island, offsets);
    if (misfit <= 1 || length <= shortest || !sal_is_sound(island))
      return length < whole ? length : INFINITY;
    length = fmax(length * fmax(0.1, 0.8 * pow(misfit, -0.2)), shortest);
    island->piece_limit = length;
  }
}

double sal_publish(SalIsland *island) {
  if (!island->publishes)
    return INFINITY;
  const double now = island->simulator->now;
  const double shortest = sal_margin(island, now) + 1e-15 * sal_span(island->simulator);
  double offsets[SAL_FIT_SAMPLES], life = choose_length(island, shortest, offsets);
  for (int i = 0, index = 0; i < island->member_count; i++) {
    SalMember *member = island->members[i];
    for (int j = 0; j < member->gathered_tracks; j++, index++) {
      if (!is_published(&member->tracks[j]))
        continue;
      const Samples samples = samples_of(member, index, offsets);
      life = fmin(life, publish_track(member, &member->tracks[j], &samples));
    }
  }
  return now + fmax(life, shortest);
}
