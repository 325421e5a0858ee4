/* One hybrid atomic: what it declares, the inputs that it holds and the outputs that it sets. */
#include "devs/grow.h"
#include "devs/piece.h"
#include "hybrid/island.h"

#include <stdlib.h>

enum { MOST_ELEMENTS = 1 << 24 };

static bool run_out_of_memory(SalBlock *block) {
  sal_fail(block, "out of memory");
  return false;
}

/* `items` with at least `needed`, the new ones zeroed; or NULL. */
static void *grow_zeroed(void *items, int *count, int needed, size_t size) {
  const int before = *count;
  char *larger = sal_grow(items, count, needed, size);
  if (larger)
    memset(larger + before * size, 0, (*count - before) * size);
  return larger;
}

int sal_table_find(const SalPortTable *table, int port, int element) {
  if ((unsigned)port >= (unsigned)table->row_count ||
      (unsigned)element >= (unsigned)table->rows[port].count)
    return -1;
  return table->rows[port].indices[element] - 1;
}

static bool enter(SalBlock *block, SalPortTable *table, int port, int element, int index) {
  if ((unsigned)port >= MOST_ELEMENTS || (unsigned)element >= MOST_ELEMENTS) {
    sal_fail(block, "port %d, element %d is out of range; both count from 0", port, element);
    return false;
  }
  struct SalPortRow *rows = grow_zeroed(table->rows, &table->row_count, port + 1, sizeof *rows);
  if (!rows)
    return run_out_of_memory(block);
  table->rows = rows;
  int *indices = grow_zeroed(rows[port].indices, &rows[port].count, element + 1, sizeof *indices);
  if (!indices)
    return run_out_of_memory(block);
  rows[port].indices = indices;
  indices[element] = index + 1;
  return true;
}

static void clear_table(SalPortTable *table) {
  for (int i = 0; i < table->row_count; i++)
    free(table->rows[i].indices);
  free(table->rows);
}

void sal_member_free(SalMember *member) {
  clear_table(&member->input_table);
  clear_table(&member->track_table);
  free(member->is_positive);
  free(member->inputs);
  free(member->tracks);
  free(member);
}

bool sal_hybrid_attach(SalBlock *block) {
  SalLiveUnit *unit = sal_details_of(block)->unit;
  if (!unit->integration.solver) {
    sal_fail(block, "a hybrid atomic needs a solver: call sal_set_solver");
    return false;
  }
  SalIsland *island = sal_island_new(block->simulator, unit->integration.solver);
  SalMember *member = island ? calloc(1, sizeof *member) : NULL;
  if (!member || !sal_island_admit(island, member)) {
    free(member);
    return run_out_of_memory(block);
  }
  member->block = block;
  member->integration = unit->integration;
  member->band[0] = member->band[1] = -1;
  unit->member = member;
  return true;
}

static SalMember *member_of(SalBlock *block) {
  const SalLiveUnit *unit = sal_details_of(block)->unit;
  if (unit && unit->member)
    return unit->member;
  sal_fail(block, "it is not a hybrid atomic: it has no derivatives, continuous_output or "
                  "event_conditions function");
  return NULL;
}

static SalMember *declaring(SalBlock *block, int count) {
  if (block->simulator->function != SAL_IN_INIT)
    sal_fail(block, "it declares states or conditions outside its init function");
  else if (count < 0)
    sal_fail(block, "it declares a negative number, %d", count);
  else
    return member_of(block);
  return NULL;
}

void sal_declare_states(SalBlock *block, double *x, int count) {
  SalMember *member = declaring(block, count);
  if (member && member->state_count > 0)
    sal_fail(block, "it declares its states twice; keep them in one array");
  else if (member && count > 0 && !(x && block->type->derivatives))
    sal_fail(block, "its states need an array and a derivatives function");
  else if (member) {
    member->x = x;
    member->state_count = count;
  }
}

void sal_declare_band(SalBlock *block, int below, int above) {
  SalMember *member = declaring(block, below < above ? below : above);
  if (member) {
    member->band[0] = below;
    member->band[1] = above;
  }
}

void sal_declare_conditions(SalBlock *block, int count) {
  SalMember *member = declaring(block, count);
  if (!member)
    return;
  free(member->is_positive);
  member->is_positive = calloc((size_t)count + 1, sizeof(bool));
  member->condition_count = 0;
  if (count > 0 && !block->type->event_conditions)
    sal_fail(block, "its conditions need an event_conditions function");
  else if (member->is_positive || run_out_of_memory(block))
    member->condition_count = count;
}

SalHeldInput *sal_held_input(SalMember *member, int port, int element) {
  const int index = sal_table_find(&member->input_table, port, element);
  if (index >= 0)
    return &member->inputs[index];
  SalHeldInput *inputs =
      grow_zeroed(member->inputs, &member->input_capacity, member->input_count + 1, sizeof *inputs);
  if (inputs)
    member->inputs = inputs;
  if (!(inputs || run_out_of_memory(member->block)) ||
      !enter(member->block, &member->input_table, port, element, member->input_count))
    return NULL;
  return &inputs[member->input_count++];
}

static double value_from(SalMember *reader, SalMember *source, int track) {
  const SalIsland *island = reader->island;
  if (island->depth > 0 && source->tracks[track].set_in != island->pass) {
    sal_compute_output_of(source);
    source->tracks[track].read_early_in = island->pass;
  }
  reader->feeds_through |= island->depth > 0;
  return source->tracks[track].value;
}

double sal_input_element(SalBlock *block, int port, int element) {
  SalMember *member = member_of(block);
  SalHeldInput *input = member ? sal_held_input(member, port, element) : NULL;
  if (!input)
    return 0;
  input->is_read = true;
  if (input->source)
    return value_from(member, input->source, input->source_track);
  return sal_segment_value(&input->segment, block->simulator->now - input->time);
}

double sal_input(SalBlock *block, int port) { return sal_input_element(block, port, 0); }

static SalTrack *add_track(SalMember *member, int port, int element) {
  SalTrack *tracks =
      sal_grow(member->tracks, &member->track_capacity, member->track_count + 1, sizeof *tracks);
  if (!tracks) {
    run_out_of_memory(member->block);
    return NULL;
  }
  member->tracks = tracks;
  member->island->must_gather = true;
  tracks[member->track_count] = (SalTrack){.port = port, .element = element, .updated_at = NAN};
  return &tracks[member->track_count++];
}

static SalTrack *track_at(SalMember *member, int port, int element) {
  const int index = sal_table_find(&member->track_table, port, element);
  if (index >= 0)
    return &member->tracks[index];
  return enter(member->block, &member->track_table, port, element, member->track_count)
             ? add_track(member, port, element)
             : NULL;
}

void sal_set_element(SalSignals *out, int port, int element, double value) {
  SalIsland *island = out->member->island;
  SalTrack *track = track_at(out->member, port, element);
  if (!track)
    return;
  if (track->read_early_in == island->pass && value != track->value && !isnan(value))
    island->unsettled = out->member;
  track->value = value;
  track->set_in = island->pass;
}

void sal_set(SalSignals *out, int port, double value) { sal_set_element(out, port, 0, value); }

void sal_hybrid_extend(SalBlock *block, const SalHybridExtension *extension, int watched_count) {
  SalMember *member = member_of(block);
  member->extension = extension;
  while (member->watched_count < watched_count && add_track(member, -1, member->watched_count))
    member->watched_count++;
}

void sal_hybrid_mark_jump(SalBlock *block, int port, int element) {
  SalTrack *track = track_at(member_of(block), port, element);
  if (track)
    track->is_marked = true;
}
