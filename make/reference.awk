# usage: awk -f make/reference.awk lightkit.h shaders/lightkit.glsl docs/reference.md.in
# Writes the API reference: comments become prose, and the declarations under them code. The template's lines @contents@,
# @c@ and @glsl@ become the list of modules, the interface of lightkit.h, and what lightkit.glsl has beyond that.

function end_code() {
    if (code != "") page[language] = page[language] "```" language "\n" code "```\n\n"
    code = ""
}

# Names become code, and what Markdown would take for emphasis or a tag is escaped.
function prose(text) {
    gsub(/(^|\n)( \*\/|\/\* | \* ?)| \*\//, "\n", text)
    sub(/^\n+/, "", text)
    sub(/\n+$/, "", text)
    gsub(/(lk|LK)_[A-Za-z0-9_]+/, "`&`", text)
    gsub(/[*<]/, "\\\\&", text)
    return text
}

# A module's opening comment is "Title: summary".
function add_module(file, text,    title, anchor, folder) {
    title = text
    sub(/[:.](.|\n)*/, "", title)
    text = substr(text, length(title) + 3)
    anchor = tolower(title)
    gsub(/ /, "-", anchor)
    gsub(/[^a-z0-9-]/, "", anchor)
    folder = file
    gsub(/^src\/|\/.*/, "", folder)
    contents = contents (folder == last_folder ? ", " : (contents ? " |\n" : "") "| " folder " | ") "[" title "](#" anchor ")"
    last_folder = folder
    page["c"] = page["c"] "## " title "\n\n" (text ? toupper(substr(text, 1, 1)) substr(text, 2) "\n\n" : "") \
        "Source: [" file "](../" file ")." (left_out_by ? " `" left_out_by "` leaves it out." : "") "\n\n"
}

function add_comment() {
    if (comment == "") return
    end_code()
    if (module) add_module(module, prose(comment))
    else page[language] = page[language] prose(comment) "\n\n"
    module = comment = ""
}

FILENAME ~ /\.h$/ {
    language = "c"
    if (/^\/\* #+ Part /) { end_code(); is_interface = /Part 1/; next }
    if (!is_interface || /^#include/) next
    if (/^\/\* =+ /) { end_code(); module = $3; left_out_by = ""; next }
    if (/^#ifndef LK_NO_/) { left_out_by = $2; next }
    # Of the branches of an #if, the last is the usual one.
    if (/^#(if|else|endif)/) { is_hidden = /^#if/; next }
    if (is_hidden) next
    if (/^(\/\*| \*)/) { comment = comment $0 "\n"; next }
    add_comment()
    for (rest = $0; match(rest, /(lk|LK)_[A-Za-z0-9_]+/); rest = substr(rest, RSTART + RLENGTH))
        is_in_c[substr(rest, RSTART, RLENGTH)]
    if (/^[^ ]/) prefix = sub(/^static inline /, "") ? 14 : sub(/^LK_API /, "") ? 7 : 0
    else $0 = substr($0, prefix + 1)
    if ($0 != "" || code != "") code = code $0 "\n"
    if ($0 == "") sub(/\n\n+$/, "\n", code)
    else if (/^typedef/) sub(/\ntypedef [^\n]*\{\n$/, "\n&", code)
}

# A public function or macro is listed if C has none of its name, or if it takes a sampler.
FILENAME ~ /\.glsl$/ {
    language = "glsl"
    if (/^(\/\*| \*)/) comment = comment $0 "\n"
    else if (head != "" || /^([a-z][a-zA-Z0-9_]* lk_[a-z0-9_]+\(|#define LK_[^P])/) head = head $0 "\n"
    else if (!/^#if/) comment = ""
    if (head !~ /^#|\) \{/) next
    split(head, words, /[ (]/)
    if (!(words[2] in is_in_c) || head ~ /sampler/) {
        add_comment()
        sub(/ \{(.|\n)*/, ";\n", head)
        gsub(/LK_PRIVATE_HIGHP /, "", head)
        code = code head
    }
    comment = head = ""
}

FILENAME ~ /\.in$/ {
    end_code()
    if ($0 == "@contents@") print contents " |"
    else if ($0 == "@c@" || $0 == "@glsl@") printf "%s", substr(text = page[substr($0, 2, length($0) - 2)], 1, length(text) - 1)
    else print
}
