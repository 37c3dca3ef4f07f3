/* Assimp takes memory for whatever a COLLADA file counts, and copies a node for each of its uses. */
#include "import/assimp/collada.h"

#include "base/memory.h"
#include "import/assimp/xml.h"

#include <stdlib.h>

/* A <node> or an <instance_node>. Those inside it follow it, up to `end`. */
typedef struct Branch {
    const char *tag;
    size_t parent, end;
} Branch;

/* The first branch stands for the file, and a <visual_scene> is one too. */
typedef struct Tree {
    Branch *branches;
    size_t count, capacity, open;
    TextTable ids;   /* of nodes; the value is the branch */
    size_t *pending; /* branches that are still to be visited */
    size_t pending_count, pending_capacity;
} Tree;

/* What an element says that it holds; a <vcount> says it of the indices after it. */
static double claim_of(const char *tag) {
    static const char *const counted[] = {"float_array", "Name_array", "IDREF_array",   "triangles",
                                          "polylist",    "polygons",   "tristrips",     "trifans",
                                          "lines",       "linestrips", "vertex_weights"};
    char word[XML_VALUE_SIZE];
    double sum = 0, number = 0;
    for (size_t i = 0; i < sizeof counted / sizeof *counted; i++)
        if (xml_is(tag, counted[i]) && xml_attribute(word, tag, "count")) return (double)strtoull(word, NULL, 10);
    if (!xml_is(tag, "vcount")) return 0;
    for (const char *at = xml_content(tag); xml_read_number(&number, &at);) sum += number;
    return sum;
}

static bool check_count(const SourceFile *source, const char *tag) {
    const double claim = claim_of(tag);
    return claim <= (double)source->size ||
           source_error(source, tag, "an element has a count of %.0f, but the file has only %zu bytes", claim,
                        source->size);
}

static bool add_branch(Tree *tree, const char *tag) {
    if (!memory_reserve(&tree->branches, &tree->capacity, tree->count + 1, sizeof *tree->branches)) return false;
    tree->branches[tree->count] = (Branch){tag, tree->open, tree->count + 1};
    tree->count++;
    return true;
}

static bool add_pending(Tree *tree, size_t branch) {
    if (!memory_reserve(&tree->pending, &tree->pending_capacity, tree->pending_count + 1, sizeof branch)) return false;
    tree->pending[tree->pending_count++] = branch;
    return true;
}

static bool note_tag(Tree *tree, const char *tag) {
    if (xml_is(tag, "/node") || xml_is(tag, "/visual_scene")) {
        tree->branches[tree->open].end = tree->count;
        tree->open = tree->branches[tree->open].parent;
    }
    const bool is_scene = xml_is(tag, "visual_scene"), is_node = xml_is(tag, "node");
    if (!is_scene && !is_node) return !xml_is(tag, "instance_node") || add_branch(tree, tag);
    const size_t index = tree->count;
    char id[XML_VALUE_SIZE];
    if (!add_branch(tree, tag)) return false;
    if (tag[strcspn(tag + 1, "<>")] != '/') tree->open = index;
    return is_scene ? add_pending(tree, index) : !xml_attribute(id, tag, "id") || text_table_add(&tree->ids, id, index);
}

/* Stops soon after `most`. False if memory runs out. */
static bool count_visits(size_t *visits, Tree *tree, size_t most) {
    while (tree->pending_count > 0 && *visits + tree->pending_count <= most) {
        const size_t first = tree->pending[--tree->pending_count];
        for (size_t i = first; i < tree->branches[first].end; i++) {
            const char *tag = tree->branches[i].tag;
            char id[XML_VALUE_SIZE];
            const TextEntry *used = xml_attribute(id, tag, "url") ? text_table_find(&tree->ids, id) : NULL;
            if (used && !add_pending(tree, used->value)) return false;
            *visits += !used;
        }
    }
    *visits += tree->pending_count;
    return true;
}

bool collada_check_sizes(const SourceFile *source) {
    Tree tree = {0};
    bool has_memory = add_branch(&tree, source->bytes), fits = true;
    for (const char *tag = xml_next_tag(source->bytes); tag && has_memory && fits; tag = xml_next_tag(tag + 1)) {
        fits = check_count(source, tag);
        has_memory = note_tag(&tree, tag);
    }
    size_t visits = 0;
    has_memory = has_memory && count_visits(&visits, &tree, tree.count + MOST_REPEATS);
    memory_free(tree.branches);
    memory_free(tree.pending);
    text_table_free(&tree.ids);
    return fits && (has_memory || source_out_of_memory(source)) && source_check_repeats(source, visits, tree.count);
}
