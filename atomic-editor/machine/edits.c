#include "machine/edits.h"

#include <glib/gi18n.h>

AeItem ae_machine_item_at(const SalMachine *machine, int line) {
  for (int i = 0; i < machine->phase_count; i++)
    if (machine->phases[i].line == line)
      return (AeItem){AE_ITEM_PHASE, i};
  for (int i = 0; i < machine->transition_count; i++)
    if (machine->transitions[i].line == line)
      return (AeItem){AE_ITEM_TRANSITION, i};
  return (AeItem){0};
}

char *ae_item_dup_key(AeItem item, const char *rest) {
  return g_strdup_printf("machine/%s:%d%s", item.kind == AE_ITEM_PHASE ? "phase" : "transition",
                         item.index, rest);
}

static SalElement *machine_of(AeDraft *draft) {
  return ae_element_find(ae_draft_get_root(draft), "machine");
}

static void set_point(SalElement *element, const char *attribute, SalPoint point) {
  g_autofree char *text = g_strdup_printf("%d %d", point.x, point.y);
  ae_element_set(element, attribute, text);
}

/* A phase that the file gives no place would move whenever their number changed. */
static void pin_phases(AeDraft *draft) {
  const SalMachine *machine = ae_draft_get_block(draft)->machine;
  for (int i = 0; i < machine->phase_count; i++)
    set_point(ae_element_child(machine_of(draft), "phase", i), "at", machine->phases[i].at);
}

static AeItem commit_last(AeDraft *draft, AeItemKind kind, const char *name) {
  return ae_draft_commit(draft, NULL)
             ? (AeItem){0}
             : (AeItem){kind, ae_element_count(machine_of(draft), name) - 1};
}

AeItem ae_machine_add_phase(AeDraft *draft, SalPoint at) {
  pin_phases(draft);
  g_autofree char *name = ae_element_dup_free_name(ae_draft_get_root(draft), "phase");
  SalElement *phase = ae_element_add(machine_of(draft), "phase");
  ae_element_set(phase, "name", name);
  set_point(phase, "at", at);
  return commit_last(draft, AE_ITEM_PHASE, "phase");
}

AeItem ae_machine_add_transition(AeDraft *draft, int from, int to) {
  const SalBlockType *block = ae_draft_get_block(draft);
  const SalMachinePhase *phases = block->machine->phases;
  SalElement *transition = ae_element_add(machine_of(draft), "transition");
  ae_element_set(transition, "from", phases[from].name);
  ae_element_set(transition, "to", phases[to].name);
  if (!phases[from].advance && block->inputs->len > 0)
    g_string_printf(transition->text, "?%s", ((const SalPortSpec *)block->inputs->pdata[0])->name);
  return commit_last(draft, AE_ITEM_TRANSITION, "transition");
}

const char *ae_machine_remove(AeDraft *draft, AeItem item) {
  const SalMachine *machine = ae_draft_get_block(draft)->machine;
  SalElement *parent = machine_of(draft);
  if (item.kind == AE_ITEM_PHASE && machine->phase_count == 1)
    return _("A state machine needs at least one phase.");
  if (item.kind == AE_ITEM_PHASE) {
    pin_phases(draft);
    for (int i = machine->transition_count; i-- > 0;)
      if (machine->transitions[i].from == item.index || machine->transitions[i].to == item.index)
        ae_element_remove(parent, ae_element_child(parent, "transition", i));
    if (machine->initial == item.index)
      ae_element_set(parent, "initial", NULL);
  }
  ae_element_remove(
      parent,
      ae_element_child(parent, item.kind == AE_ITEM_PHASE ? "phase" : "transition", item.index));
  return ae_draft_commit(draft, NULL);
}

void ae_machine_move(AeDraft *draft, AeItem item, SalPoint to) {
  g_autofree char *key = ae_item_dup_key(item, "");
  set_point(ae_element_find(ae_draft_get_root(draft), key),
            item.kind == AE_ITEM_PHASE ? "at" : "via", to);
  ae_draft_commit(draft, NULL);
}

static void replace_word(SalElement *element, const char *attribute, const GRegex *word,
                         const char *name) {
  const char *text = attribute ? sal_element_get(element, attribute) : element->text->str;
  g_autofree char *renamed =
      text ? g_regex_replace_literal(word, text, -1, 0, name, 0, NULL) : NULL;
  ae_element_set(element, attribute, renamed);
}

void ae_machine_follow_name(SalElement *root, const SalElement *element, const char *name) {
  SalElement *machine = ae_element_find(root, "machine");
  const char *old = sal_element_get(element, "name");
  if (!machine || !old)
    return;
  g_autofree char *pattern = g_strdup_printf("(?<![\\w\".])%s\\b", old);
  g_autoptr(GRegex) word = g_regex_new(pattern, 0, 0, NULL);
  bool is_phase = g_str_equal(element->name, "phase");
  if (is_phase)
    replace_word(machine, "initial", word, name);
  for (guint i = 0; i < machine->children->len; i++) {
    SalElement *child = machine->children->pdata[i];
    replace_word(child, is_phase ? "from" : "start", word, name);
    replace_word(child, is_phase ? "to" : "advance", word, name);
    if (!is_phase && g_str_equal(child->name, "transition"))
      replace_word(child, NULL, word, name);
  }
}
