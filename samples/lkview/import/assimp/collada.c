/* COLLADA: whole files, in the spelling that Assimp knows. */
#include "import/assimp/source.h"
#include "import/text/words.h"

/* Assimp refuses a number that does not follow its tag at once, so "<color> 1" becomes "<color >1". */
static void move_blanks_into_tags(char *text) {
    for (char *tag = strchr(text, '<'); tag; tag = strchr(tag + 1, '<')) {
        char *end = tag + 1 + strcspn(tag + 1, "<>");
        if (*end != '>' || strchr("/!?", tag[1]) || end[-1] == '/') continue;
        const size_t blanks = (size_t)(text_skip_blanks(end + 1) - (end + 1));
        if (end[blanks + 1] == '<') continue;
        memmove(end, end + 1, blanks);
        end[blanks] = '>';
    }
}

bool source_check_collada(const SourceFile *source, Report *report) {
    move_blanks_into_tags(source->bytes);
    if (!strstr(source->bytes, "<COLLADA"))
        return report_error(report, "%s: not a COLLADA file: it has no <COLLADA> element", source->path);
    return strstr(source->bytes, "</COLLADA") ||
           report_error(report, "%s:%zu: the file is cut short: it ends before </COLLADA>", source->path,
                        source_line_at(source, source->bytes + source->size));
}
