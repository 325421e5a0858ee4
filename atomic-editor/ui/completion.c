/* Offers the words of draft/words.h to GtkSourceView. */
#include "draft/words.h"
#include "ui/code_pane.h"

/* Fewer letters, and no "->", would bring the list up all the time. */
enum { LEAST_LETTERS = 3 };

#define AE_TYPE_PROPOSAL (ae_proposal_get_type())
G_DECLARE_FINAL_TYPE(AeProposal, ae_proposal, AE, PROPOSAL, GObject)

struct _AeProposal {
  GObject parent;
  AeWord word;
};

G_DEFINE_FINAL_TYPE_WITH_CODE(AeProposal, ae_proposal, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROPOSAL, NULL))

static void ae_proposal_finalize(GObject *object) {
  g_free(AE_PROPOSAL(object)->word.text);
  g_free(AE_PROPOSAL(object)->word.detail);
  G_OBJECT_CLASS(ae_proposal_parent_class)->finalize(object);
}

static void ae_proposal_class_init(AeProposalClass *class) {
  G_OBJECT_CLASS(class)->finalize = ae_proposal_finalize;
}

static void ae_proposal_init(AeProposal *self) {}

#define AE_TYPE_COMPLETION (ae_completion_get_type())
G_DECLARE_FINAL_TYPE(AeCompletion, ae_completion, AE, COMPLETION, GObject)

struct _AeCompletion {
  GObject parent;
  AeDraft *draft; /* outlives the pane */
};

static char *dup_line_before(const GtkTextIter *place) {
  GtkTextIter start = *place;
  gtk_text_iter_set_line_offset(&start, 0);
  return gtk_text_iter_get_slice(&start, place);
}

static void refilter(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
                     GListModel *model) {
  GtkTextIter start, end;
  gtk_source_completion_context_get_bounds(context, &start, &end);
  g_autofree char *before = dup_line_before(&start), *typed = gtk_text_iter_get_slice(&start, &end);
  g_autoptr(GArray) words = ae_dup_words(AE_COMPLETION(provider)->draft, before);
  g_autoptr(GPtrArray) proposals = g_ptr_array_new_with_free_func(g_object_unref);
  bool is_wanted = gtk_source_completion_context_get_activation(context) ==
                       GTK_SOURCE_COMPLETION_ACTIVATION_USER_REQUESTED ||
                   g_str_has_suffix(before, "->") || strlen(typed) >= LEAST_LETTERS;
  for (guint i = 0; is_wanted && i < words->len; i++) {
    const AeWord *word = &g_array_index(words, AeWord, i);
    /* Once a word is whole, Enter must start a new line. */
    if (g_str_equal(word->text, typed)) {
      g_ptr_array_set_size(proposals, 0);
      break;
    }
    if (g_ascii_strncasecmp(word->text, typed, strlen(typed)) != 0)
      continue;
    AeProposal *proposal = g_object_new(AE_TYPE_PROPOSAL, NULL);
    proposal->word = (AeWord){g_strdup(word->text), g_strdup(word->detail)};
    g_ptr_array_add(proposals, proposal);
  }
  g_list_store_splice(G_LIST_STORE(model), 0, g_list_model_get_n_items(model), proposals->pdata,
                      proposals->len);
}

static GListModel *populate(GtkSourceCompletionProvider *provider,
                            GtkSourceCompletionContext *context, GError **error) {
  GListModel *model = G_LIST_MODEL(g_list_store_new(AE_TYPE_PROPOSAL));
  refilter(provider, context, model);
  return model;
}

static gboolean is_trigger(GtkSourceCompletionProvider *provider, const GtkTextIter *place,
                           gunichar typed) {
  g_autofree char *before = dup_line_before(place);
  return g_str_has_suffix(before, "->");
}

static void display(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
                    GtkSourceCompletionProposal *proposal, GtkSourceCompletionCell *cell) {
  GtkSourceCompletionColumn column = gtk_source_completion_cell_get_column(cell);
  const AeWord *word = &AE_PROPOSAL(proposal)->word;
  gtk_source_completion_cell_set_text(cell,
                                      column == GTK_SOURCE_COMPLETION_COLUMN_TYPED_TEXT ? word->text
                                      : column == GTK_SOURCE_COMPLETION_COLUMN_AFTER ? word->detail
                                                                                     : NULL);
}

static void activate(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
                     GtkSourceCompletionProposal *proposal) {
  GtkTextIter start, end;
  if (!gtk_source_completion_context_get_bounds(context, &start, &end))
    return;
  GtkTextBuffer *buffer = gtk_text_iter_get_buffer(&start);
  gtk_text_buffer_begin_user_action(buffer);
  gtk_text_buffer_delete(buffer, &start, &end);
  gtk_text_buffer_insert(buffer, &start, AE_PROPOSAL(proposal)->word.text, -1);
  gtk_text_buffer_end_user_action(buffer);
}

static void provider_init(GtkSourceCompletionProviderInterface *interface) {
  interface->populate = populate;
  interface->refilter = refilter;
  interface->is_trigger = is_trigger;
  interface->display = display;
  interface->activate = activate;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(AeCompletion, ae_completion, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROVIDER,
                                                    provider_init))

static void ae_completion_class_init(AeCompletionClass *class) {}

static void ae_completion_init(AeCompletion *self) {}

GtkSourceCompletionProvider *ae_completion_new(AeDraft *draft) {
  AeCompletion *self = g_object_new(AE_TYPE_COMPLETION, NULL);
  self->draft = draft;
  return GTK_SOURCE_COMPLETION_PROVIDER(self);
}
