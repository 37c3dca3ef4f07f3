# shellcheck shell=bash
# A model whose picture is easy to predict, for the test scripts: a square from -1 to 1 that faces +Z.

# usage: write_image FILE RED GREEN BLUE
# 256 by 256 pixels of one colour. No channel may be 0 or 10, which the shell cannot repeat.
write_image() {
    local pixels
    pixels=$(printf '\\x%02x' "$2" "$3" "$4")
    for _ in {1..8}; do pixels+=$pixels; done
    { printf 'P6 256 256 255\n'; for _ in {1..256}; do printf %b "$pixels"; done; } >"$1"
}

# usage: write_card X Y Z
# Writes card.obj, centred on that point, with card.mtl and a white card.ppm.
write_card() {
    awk -v x="$1" -v y="$2" -v z="$3" 'BEGIN {
        print "mtllib card.mtl\nusemtl card"
        for (i = 0; i < 4; i++) {
            u = i == 1 || i == 2; v = i >= 2
            printf "v %.3f %.3f %.3f\nvt %d %d\n", x + 2 * u - 1, y + 2 * v - 1, z, u, v
        }
        print "f 1/1 2/2 3/3 4/4"
    }' >card.obj
    printf 'newmtl card\nKd 1 1 1\nKs 0 0 0\nmap_Kd card.ppm\n' >card.mtl
    write_image card.ppm 255 255 255
}
