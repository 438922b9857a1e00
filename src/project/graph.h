/* The graph of files: which scripts there are, and what each reads. It runs no command. */
#pragma once
#include "base/map.h"
#include "base/symbol_table.h"
#include "project/digest.h"
#include "session/session.h"

typedef struct nb_file nb_file;

/* A specification, or the reason why it cannot be loaded. */
typedef struct nb_specification_node {
    nb_loading how;
    const nb_symbol *origin; /* The canonical path of its signature. */
    nb_digest digest;        /* Of all its texts. */
    nb_loaded_specification loaded;
    const nb_diagnostic *failure;
    bool deferred; /* The cache knows that these texts load, and `loaded` has only the sources. */
} nb_specification_node;

/* A command that reads a file. */
typedef struct nb_edge {
    size_t command; /* Its number in the document, */
    uint32_t end;   /* and where it ends. */
    nb_span name;
    const char *path; /* Of an import, as this command spells it. */
    /* One of these three is set. */
    nb_file *file; /* It need not exist. */
    nb_specification_node *specification;
    const nb_diagnostic *syntax_error;
} nb_edge;

/* A file as one dialect reads it. */
typedef struct nb_script {
    const nb_source *source;
    nb_dialect dialect;
    NB_VECTOR(nb_edge) edges;
    const nb_document *document; /* NULL until nb_document_of is asked. */
} nb_script;

struct nb_file {
    const char *path; /* As messages show it. */
    /* Its canonical path. A link is the file that it leads to, unless the names in it mean other
     * files beside the link: then it is a file of its own, and this is where the link lies. */
    const nb_symbol *origin;
    const nb_source *source;
    const char *unreadable; /* The reason, once reading has failed. */
    nb_script *scripts[NB_DIALECT_COUNT];

    /* For project.c: */
    struct nb_pass *pass;    /* The latest. Once the file is settled, the one that counts. */
    const nb_file *importer; /* While it is open. */
    bool open, settled;
};

/* Set `cx` and, if they are wanted, the four after it; leave the rest zero. */
typedef struct nb_graph {
    nb_ctx *cx;
    nb_dialect dialect; /* In which to read a link, to see which file it is. */
    bool tidy;          /* The paths of imports are made short. */
    bool keep_places;   /* As `records_uses` in nb_loading. */
    bool defers;        /* A specification may be left unloaded; see nb_need_specification. */
    /* Both can be handed on to a later graph, which then takes these files as they were. */
    nb_map by_origin, specifications;
    NB_VECTOR(nb_file *) files; /* Those that this graph has added, in order. */
    nb_symbol_table spellings;  /* From each path that was met to a number in `spelled`. */
    NB_VECTOR(nb_file *) spelled;
    nb_map folders;     /* From the spelling of each to its canonical path. */
    nb_sources sources; /* All that this graph has read. */
} nb_graph;

/* The canonical path of its folder, and its own last part, even if that is a link. */
const nb_symbol *nb_location_of(nb_ctx *cx, const char *path);
const nb_symbol *nb_location_in(nb_graph *graph, const char *path);
/* One file for all spellings of a path. The first is the one that messages show. */
nb_file *nb_file_at(nb_graph *graph, const char *path);
/* NULL if no such file has been met. */
nb_file *nb_file_with_origin(const nb_graph *graph, const nb_symbol *origin);
/* Sets the file and the path of an edge for a command in `script` that reads a .thm or a .thmod
 * file. `script` and `load_path` may be NULL. */
void nb_find_import(nb_graph *graph, const char *script, const nb_symbol *load_path,
                    const nb_command *command, nb_edge *edge);

/* False, with the error recorded, if it cannot be read. */
NB_MUST_USE bool nb_read_file(nb_graph *graph, nb_file *file);
/* The file must have been read. */
nb_script *nb_script_of(nb_graph *graph, nb_file *file, nb_dialect dialect);
const nb_document *nb_document_of(nb_ctx *cx, nb_script *script);

/* The error that the context holds, in the theory arena. If it is an interrupt, this unwinds. */
const nb_diagnostic *nb_keep_error(nb_ctx *cx);

/* specifications.c */
/* `stem` is a path without a suffix. Each specification is loaded at most once for a dialect. */
nb_specification_node *nb_specification_at(nb_graph *graph, nb_dialect dialect, const char *stem);
/* Loads it if that was deferred. It unwinds if the texts are no longer the same. */
void nb_need_specification(nb_graph *graph, nb_specification_node *node);
