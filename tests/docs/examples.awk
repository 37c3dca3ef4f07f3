# usage: awk -v folder=FOLDER -f examples.awk PAGE.md...
# Writes each C, C++ and GLSL block to FOLDER as a file that compiles by itself: see docs/development.md.

function is_glsl() { return language == "glsl" }

# Directives, type and function definitions, and a shader's interface go to file scope; the rest are statements.
function starts_at_file_scope(line) {
    if (line ~ /^(#|(typedef|static|layout|uniform|in|out|flat|precision)[ (]|struct [A-Za-z_0-9]+ \{)/) return 1
    return line ~ /^[A-Za-z_][A-Za-z_0-9 *]*[ *][A-Za-z_0-9]+\(/ && line !~ /^(return|else) /
}

function count(text, pattern) { return gsub(pattern, "", text) }

function add(line) {
    whole = whole line "\n"
    if (depth == 0 && !unfinished) outside = starts_at_file_scope(line)
    depth += count(line, "[{(]") - count(line, "[})]")
    unfinished = line ~ /\\$/
    if (!is_glsl()) line = "#line " FNR " \"" FILENAME "\"\n" line
    if (outside) definitions = definitions line "\n"
    else statements = statements line "\n"
}

function write_glsl(path) {
    path = path (whole ~ /gl_Position/ ? ".vert" : ".frag")
    if (whole ~ /#version/) printf "%s", whole > path
    else {
        print "#version 450\n#extension GL_GOOGLE_include_directive : enable\n#include \"lightkit.glsl\"" > path
        print given "\n" definitions "void fragment() {\n" statements "}" > path
        if (whole !~ /void main\(/) print "void main() {}" > path
    }
    close(path)
}

function write_c(path) {
    if (whole ~ /int main\(/) {
        path = path ".program." language
        printf "#line %d \"%s\"\n%s", start + 1, FILENAME, whole > path
    } else {
        path = path ".fragment." language
        if (whole !~ /#include [<"]lightkit.h/) print "#include \"lightkit.h\"" > path
        print "#include <stdio.h>\n#include <stdlib.h>" > path
        if (whole ~ /#include [<"]lightkit.h/) print definitions given > path
        else print given "\n" definitions > path
        print (statements ~ /return;/ ? "void" : "int") " fragment(void) {\n" statements "}" > path
    }
    close(path)
}

/^ *```/ && language != "" {
    name = FILENAME
    gsub(/[\/.]/, "_", name)
    if (is_glsl()) write_glsl(folder "/" name "_" start)
    else write_c(folder "/" name "_" start)
    language = given = ""
    next
}

language != "" { add(substr($0, indent + 1)); next }

/^ *```(c|cpp|glsl)$/ {
    indent = index($0, "`") - 1
    language = substr($0, indent + 4)
    start = FNR
    whole = definitions = statements = ""
    depth = 0
    next
}

/^ *<!-- given: .* -->$/ {
    given = $0
    gsub(/^ *<!-- given: | -->$/, "", given)
    next
}

NF > 0 { given = "" }
