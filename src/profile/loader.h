/* What the load_*.c files share. Private to this directory. */
#ifndef PROFILE_LOADER_H
#define PROFILE_LOADER_H

#include "base/document.h"
#include "profile/expr_tree.h"
#include "profile/store.h"

enum {
    MOST_FILES = 32,
    LONGEST_NAME = 63,
};

struct loader {
    struct profile *profile; /* NULL while only the head is read */
    struct identity *identity;
    struct arena *arena;
    struct error *error;

    struct source_file {
        const struct node *root;
        enum origin origin;
    } files[MOST_FILES]; /* included ones first */
    size_t file_count;

    /* Checks that wait until all definitions exist. */
    struct pending_expr {
        struct expr *expr;
        const struct node *node;
        unsigned allowed;
    } * pending;
    size_t pending_count;
    struct step_list *step_lists;
};

#define NEW(loader, pointer, count) arena_alloc((loader)->arena, count, sizeof *(pointer))
#define KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define reject(loader, node, ...) fail_at((loader)->error, node, __VA_ARGS__)
#define locate(loader, node) fail_locate((loader)->error, node)

/* NOLINTBEGIN(bugprone-macro-parentheses): the first argument is a name being declared. */

/* Over the entries of a map, which may be NULL. */
#define EACH_ENTRY(entry, map) \
    for (const struct node *entry = (map) ? (map)->first : NULL; entry; entry = entry->next)

/* Over the items of a list, which may be NULL. Anything else is a list of itself. */
#define EACH_ITEM(item, list)                              \
    for (const struct node *item = first_item(list); item; \
         item = item == (list) ? NULL : item->next)

/* NOLINTEND(bugprone-macro-parentheses) */

/*
 * load_nodes.c. A NULL node is a key that was left out: the result stays as it was, and that is
 * no failure.
 */
bool is_null(const struct node *node);
const struct node *first_item(const struct node *list);
size_t item_count(const struct node *list);
size_t entry_count(const struct node *map);
MUST_CHECK bool load_map(struct loader *loader, const struct node *node);
/* A map with only these keys, of which the first `required` must be there. */
MUST_CHECK bool load_keys(struct loader *loader, const struct node *map, size_t required,
                          const char *const *keys);
MUST_CHECK bool load_text(struct loader *loader, const struct node *node, const char **text);
MUST_CHECK bool load_flag(struct loader *loader, const struct node *node, bool *flag);
/* A number with no bit outside `mask`; the second from a node's key or other text. */
MUST_CHECK bool load_number(struct loader *loader, const struct node *node, uint32_t mask,
                            uint32_t *number);
MUST_CHECK bool load_number_in(struct loader *loader, const struct node *node, const char *text,
                               uint32_t mask, uint32_t *number);
MUST_CHECK bool load_quantity(struct loader *loader, const struct node *node, enum unit unit,
                              double *value);
/* One of the words, as its index. */
MUST_CHECK bool load_word(struct loader *loader, const struct node *node, const char *const *words,
                          unsigned *index);
MUST_CHECK bool load_origin(struct loader *loader, const struct node *node, enum origin *origin);
MUST_CHECK bool load_access(struct loader *loader, const struct node *node, enum access *access);
MUST_CHECK bool load_unit(struct loader *loader, const struct node *node, enum unit *unit);
/* An entry's `doc` and `source`, by default none and its file's. */
MUST_CHECK bool load_about(struct loader *loader, const struct node *entry, const char **doc,
                           enum origin *origin);
MUST_CHECK bool check_name(struct loader *loader, const struct node *node, const char *name);
/* Enters a register, switched name, formula or control into the one namespace. */
MUST_CHECK bool define_name(struct loader *loader, const struct node *node, const char *text,
                            struct name name);
/* Registers, fields or switched names; the second from a node's key or other text. */
MUST_CHECK bool load_target(struct loader *loader, const struct node *node, struct target *target);
MUST_CHECK bool load_target_in(struct loader *loader, const struct node *node, const char *text,
                               struct target *target);
/* The same, but for switched names; and only a whole register, or only a field. */
MUST_CHECK bool load_bits(struct loader *loader, const struct node *node, struct bits *bits);
MUST_CHECK bool load_register(struct loader *loader, const struct node *node,
                              const struct reg **reg);
MUST_CHECK bool load_field(struct loader *loader, const struct node *node,
                           const struct field **field);
MUST_CHECK bool check_writable(struct loader *loader, const struct node *node,
                               const struct target *target);

/* load_files.c */
MUST_CHECK bool load_files(struct loader *loader, const struct node *root);
const struct source_file *file_of(const struct loader *loader, const struct node *node);
/* The entries of a section, or of its `part`, from all files; an empty node if there are none. */
MUST_CHECK bool load_section(struct loader *loader, const char *section, const char *part,
                             enum node_kind kind, const struct node **merged);

/* load_head.c */
extern const char *const pin_words[PIN_COUNT + 1];
MUST_CHECK bool identity_load(const char *path, struct identity *identity, struct arena *arena,
                              struct error *error);
MUST_CHECK bool load_head(struct loader *loader, const struct node *root);
MUST_CHECK bool load_relatives(struct loader *loader);
MUST_CHECK bool load_page(struct loader *loader, const struct node *node, const char *text,
                          const struct page **page);

/* load_expr.c. `allowed` is the USES_ flags that have a meaning there. */
struct expr_source source_of(const struct loader *loader);
/* Takes a newly parsed expression, or the NULL of a failed one. */
MUST_CHECK bool adopt_expr(struct loader *loader, const struct node *node, struct expr *parsed,
                           unsigned allowed, const struct expr **expr);
MUST_CHECK bool load_expr(struct loader *loader, const struct node *node, unsigned allowed,
                          const struct expr **expr);
/* What is to be written to `target`: an expression, or a named value. */
MUST_CHECK bool load_value_for(struct loader *loader, const struct node *node, const char *text,
                               const struct target *target, unsigned allowed,
                               const struct expr **expr);
/* Refuses a plain number that the target cannot hold. */
MUST_CHECK bool check_fits(struct loader *loader, const struct node *node, const struct expr *expr,
                           const struct target *target);
MUST_CHECK bool load_message(struct loader *loader, const struct node *node, const char *text,
                             unsigned allowed, struct message *message);
MUST_CHECK bool declare_formulas(struct loader *loader, const struct node *section);
MUST_CHECK bool load_formulas(struct loader *loader, const struct node *section);
/* Measures the expressions so far. All formulas and controls must be loaded. */
MUST_CHECK bool settle_expressions(struct loader *loader);

/* load_steps.c. Steps that may use a frame are the sensor's own, and may set what is read-only. */
MUST_CHECK bool load_steps(struct loader *loader, const struct node *node, unsigned allowed,
                           struct steps *steps);
MUST_CHECK bool load_procedures(struct loader *loader);
/* Binds each `run`, and refuses steps that would never end. All steps must be loaded. */
MUST_CHECK bool settle_steps(struct loader *loader);

/* load_controls.c. Declaring gives each control its name and the values that it takes. */
MUST_CHECK bool declare_controls(struct loader *loader, const struct node *section);
MUST_CHECK bool load_controls(struct loader *loader, const struct node *section);

/* load_parts.c */
MUST_CHECK bool declare_parts(struct loader *loader, const struct node *entry,
                              struct control *control);
MUST_CHECK bool load_parts(struct loader *loader, const struct node *entry,
                           struct control *control);

/* A file each. */
MUST_CHECK bool load_registers(struct loader *loader);
MUST_CHECK bool load_output(struct loader *loader);
MUST_CHECK bool load_simulator(struct loader *loader);

#endif
