# usage: awk -f make/join.awk src/modules.txt src/lightkit.h.in > lightkit.h
# Joins the modules into one header: each @part@ line of the template becomes that part of every module in turn.

function add(part, file, text) {
    if (text !~ /[^\n]/) return
    sub(/^\n+/, "", text)
    sub(/\n+$/, "\n", text)
    if (macro) text = "#ifndef " macro "\n\n" text "\n#endif /* " macro " */\n"
    parts[part] = parts[part] "\n/* ========== " file " ========== */\n\n" text
}

function contents(file,    line, text) {
    while ((getline line < file) > 0) text = text line "\n"
    close(file)
    return text
}

FNR == NR {
    macro = $2
    split(contents("src/" $1 ".h"), halves, /#ifdef LIGHTKIT_IMPLEMENTATION\n|#endif \/\* LIGHTKIT_IMPLEMENTATION \*\/\n/)
    add("@interface@", "src/" $1 ".h", halves[1])
    add("@shared@", "src/" $1 ".h", halves[2])
    add("@kernels@", "src/" $1 ".kernels.h", contents("src/" $1 ".kernels.h"))
    add("@implementation@", "src/" $1 ".c", contents("src/" $1 ".c"))
    next
}

{ printf "%s", ($0 in parts) ? substr(parts[$0], 2) : $0 "\n" }
