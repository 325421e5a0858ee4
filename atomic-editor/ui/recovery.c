/* Keeps unsaved changes safe, and offers those that an editor left when it died. */
#include "ui/private.h"
#include "ui/widgets/notices.h"

#define OFFER "recovery"

void ae_add_recovery(AeWindow *self) {
  self->autosave = ae_autosave_new(self->draft);
  ed_autosave_listen(self->autosave, ed_notice_missing_copy, self->notices);
  self->orphan = ae_draft_is_read_only(self->draft) ? NULL : ae_find_orphan(self->draft);
  if (!self->orphan)
    return;
  g_autofree char *text =
      g_strdup_printf(_("Saltus stopped before the changes to “%s” were saved."),
                      ae_draft_get_block(self->draft)->title);
  ed_notice_show(self->notices, OFFER, text,
                 (EdButtonSpec[]){{NULL, _("Recover"), "win.answer-recovery", "recover", false},
                                  {NULL, _("Discard"), "win.answer-recovery", "discard", false},
                                  {0}});
}

void ae_answer_recovery(AeWindow *self, const char *answer) {
  if (!self->orphan)
    return;
  bool recovers = g_str_equal(answer, "recover");
  const char *refusal = recovers ? ae_recover_orphan(self->draft, self->orphan) : NULL;
  if (refusal) {
    g_autofree char *text =
        g_strconcat(self->orphan->stem, self->orphan->extension, ": ", refusal, NULL);
    ed_notice_show(
        self->notices, OFFER, text,
        (EdButtonSpec[]){{NULL, _("Discard"), "win.answer-recovery", "discard", false}, {0}});
    return;
  }
  if (!recovers || ed_autosave_flush(self->autosave))
    ed_orphan_remove_files(self->orphan);
  g_clear_pointer(&self->orphan, ed_orphan_free);
  ed_notice_hide(self->notices, OFFER);
}

void ae_window_abandon(AeWindow *self) {
  ae_window_settle(self);
  ed_autosave_flush(self->autosave);
  g_clear_object(&self->bench);
  g_clear_object(&self->checker);
}
