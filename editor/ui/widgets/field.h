/* One labelled value: a line of text that shows what it comes to, a choice, or a switch. */
#pragma once

#include "edit/preview.h"
#include "ui/widgets/parts.h"

/* The functions are given the field's owner and key. */
typedef struct {
  const char *key, *title, *value;
  const char *help, *placeholder; /* or NULL */
  const char *const *choices;     /* an empty value is then offered as the placeholder */
  bool translates_choices;        /* they are words of Saltus's, not of the user's */
  bool is_switch;                 /* the value is "0" or "1" */
  bool is_wide;                   /* under its title rather than beside it */
  /* On Enter and on leaving. Returns why the text is refused, or NULL. */
  const char *(*apply)(gpointer owner, const char *key, const char *text);
  EdPreview (*preview)(gpointer owner, const char *key, const char *text); /* or NULL */
} EdFieldSpec;

#define ED_TYPE_FIELD (ed_field_get_type())
G_DECLARE_FINAL_TYPE(EdField, ed_field, ED, FIELD, GtkBox)

GtkWidget *ed_field_new(const EdFieldSpec *spec);
/* What is being typed is kept, unless the value has changed. */
void ed_field_update(EdField *self, gpointer owner, const char *value);
/* Applies what is being typed. */
void ed_field_settle(EdField *self);
/* From now on, it applies nothing. */
void ed_field_retire(EdField *self);
