# usage: awk -f make/join.awk [-v with_lines=1] src/modules.txt src/lightkit.h.in
# Joins the modules under src/ into one header. A line @PART@ of the template becomes that part of each module in turn:
#
#   interface        the public types, macros and declarations of NAME.h, and a prototype of each inline function
#   inline           the bodies of those functions, and the private code that they need
#   shared           what NAME.h has under #ifdef LIGHTKIT_IMPLEMENTATION
#   kernels          NAME.kernels.h
#   kernels_avx2     the same again, with _avx2 after each function and type that it defines
#   implementation   NAME.c
#
# with_lines adds #line directives, so that messages name the source files. The script relies on clang-format's layout.

# Adds text, which starts at that line of the current file, to one part of the current module.
function put(part, text, line) {
    if (!(part in own)) { own[part] = ""; next_line[part] = 0 }
    if (own[part] ~ /(^|\n\n)$/) while (sub(/^\n/, "", text)) line++
    if (text == "") return
    if (with_lines && line != next_line[part]) own[part] = own[part] "#line " line " \"" file "\"\n"
    own[part] = own[part] text
    next_line[part] = line + gsub(/\n/, "", text)
}

# Sorts one declaration or #if block of a header, with the comments and blank lines that lead up to it.
function put_declaration(lead, code, line,    prototype, copy, lead_lines) {
    copy = lead
    lead_lines = gsub(/\n/, "", copy)
    if (code ~ /^(static inline|LK_PRIVATE_INLINE) [^(]* lk_[a-z0-9_]+\(/) {
        prototype = substr(code, 1, index(code, ") {")) ";\n"
        sub(/^LK_PRIVATE_INLINE/, "static inline", prototype)
        put("interface", lead == "\n" ? prototype : lead prototype, line - (lead == "\n" ? 0 : lead_lines))
        put("inline", lead ~ /^\n/ ? "\n" code : code, line - (lead ~ /^\n/))
    } else if (code ~ /^#if/ ? code ~ /\n(#define LK_API|typedef struct lk_)/ : code !~ /^[^\n]*(lki_|LK_PRIVATE_)/) {
        put("interface", lead code, line - lead_lines)
    } else {
        put("inline", lead code, line - lead_lines)
    }
}

# Reads a file that may not exist. With no part, it is a header, whose opening comment becomes the module's summary.
function read(name, part,    text, line, lead, code, start, depth, copy) {
    file = name
    while ((getline text < file) > 0) {
        line++
        if (text ~ /^#pragma once|^#include "|^#endif \/\* LIGHTKIT_IMPLEMENTATION|^\/\* clang-format/) continue
        if (text == "#ifdef LIGHTKIT_IMPLEMENTATION") part = "shared"
        else if (part) put(part, text "\n", line)
        else if (summary !~ /\*\/\n$/) summary = summary text "\n"
        else if (code == "" && text ~ /^(\/\*| \*|$)/) lead = lead == "\n" && text == "" ? lead : lead text "\n"
        else {
            if (code == "") start = line
            code = code (copy = text) "\n"
            depth += gsub(/^#if|\{/, "", copy) - gsub(/^#endif|\}/, "", copy)
            if (depth > 0 || text !~ /^#|[;}]( *\/\*.*)?$/) continue
            put_declaration(lead, code, start)
            lead = code = ""
        }
    }
    close(file)
}

# Moves one part of the current module to the end of that part of the header.
function flush(part, name) {
    if (own[part] == "") return
    sub(/\n+$/, "\n", own[part])
    if (summary != "") own[part] = summary "\n" own[part]
    if (left_out_by) own[part] = "#ifndef " left_out_by "\n\n" own[part] "\n#endif /* " left_out_by " */\n"
    parts["@" part "@"] = parts["@" part "@"] "\n/* ========== " name " ========== */\n\n" own[part]
    summary = ""
}

# The kernels' macros are defined afresh, and their functions and types get new names.
function for_avx2(text,    lines, count, i, rest, name, is_defined, is_macro, undefine, renamed) {
    count = split(text, lines, "\n") - 1
    for (i = 1; i <= count; i++) {
        rest = lines[i]
        if (sub(/^#define /, "", rest) && sub(/[ (].*/, "", rest) && !is_macro[rest]++)
            undefine = undefine "#undef " rest "\n"
        else if (rest ~ /^(static|LK_PRIVATE_[A-Z]+) / && match(rest, /lki_[a-z0-9_]+\(/))
            is_defined[substr(rest, RSTART, RLENGTH - 1)]
        else if (rest ~ /^(typedef|\}) /)
            for (; match(rest, /lki_[a-z0-9_]+[,;]/); rest = substr(rest, RSTART + RLENGTH))
                is_defined[substr(rest, RSTART, RLENGTH - 1)]
    }
    for (i = 1; i <= count; i++) {
        renamed = ""
        for (rest = lines[i]; match(rest, /lki_[a-z0-9_]+/); rest = substr(rest, RSTART + RLENGTH)) {
            name = substr(rest, RSTART, RLENGTH)
            renamed = renamed substr(rest, 1, RSTART - 1) name (name in is_defined ? "_avx2" : "")
        }
        undefine = undefine renamed rest "\n"
    }
    return "\n" undefine
}

FNR == NR && !/^(#|$)/ {
    module = "src/" $1
    left_out_by = $2
    split("", own)
    read(module ".h", "")
    read(module ".kernels.h", "kernels")
    read(module ".c", "implementation")
    flush("interface", module ".h")
    flush("inline", module ".h")
    flush("shared", module ".h")
    flush("kernels", module ".kernels.h")
    flush("implementation", module ".c")
}

FNR < NR {
    if (FNR == 1) parts["@kernels_avx2@"] = for_avx2(parts["@kernels@"])
    if (!($0 in parts)) print
    else printf "%s%s", substr(parts[$0], 2), with_lines ? "#line " FNR + 1 " \"" FILENAME "\"\n" : ""
}
