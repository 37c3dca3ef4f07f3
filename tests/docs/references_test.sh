#!/usr/bin/env bash
# What the manual points to exists, and the API test leaves no public name out.
source tests/check.sh
export LC_ALL=C

prose_of() { awk '/^ *```/ { inside = !inside; next } !inside' "$1"; }
anchors_of() { prose_of "$1" | sed -n 's/^##* //p' | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\n-'; }
without_comments() { cc -x c -fpreprocessed -dD -E -P -w -; }
names() { { grep -oE '\b(lk|LK)_[A-Za-z0-9_]+' || true; } | sort -u; }
public_names() { without_comments <lightkit.h | names | grep -vE '^LK_(PRIVATE_|API$)'; }

links_of() {
    prose_of "$1" | sed 's/`[^`]*`//g' | { grep -oE '\]\([^) ]+|src="[^"]+' || true; } | sed -E 's/^(\]\(|src=")//; /^https?:/d'
}

every_link_and_picture_resolves() {
    local link file
    for link in $(links_of "$1"); do
        file=$(dirname "$1")/${link%%#*}
        [[ $link != \#* ]] || file=$1
        [[ -e $file ]] || echo "no file: $link"
        [[ $link != *\#* ]] || grep -qxF -- "${link#*#}" <(anchors_of "$file") || echo "no heading: $link"
    done | is_empty
}

the_readme_lists_every_page() {
    for page in docs/*.md; do grep -qF "($page" README.md || echo "$page"; done | is_empty
}

every_picture_is_shown() {
    for picture in docs/images/*; do grep -qF "images/${picture##*/}" README.md docs/*.md || echo "$picture"; done | is_empty
}

# A name that ends in _ stands for a family, as in lk_vec3_*.
every_name_in_the_manual_exists() {
    cat lightkit.h shaders/lightkit.glsl tests/check.c | names >"$work/known"
    for page in README.md docs/*.md; do prose_of "$page"; done | names | comm -23 - "$work/known" |
        while read -r name; do [[ $name == *_ ]] && grep -q "^$name" "$work/known" || echo "$name"; done | is_empty
}

the_reference_has_every_public_name() {
    { public_names && without_comments <shaders/lightkit.glsl | names | grep -v '^LK_PRIVATE_'; } | sort -u >"$work/public"
    grep -x lk_shadow_sample "$work/public"
    names <docs/reference.md | comm -13 - "$work/public" | xargs | is_empty
}

# The macros that are the user's to define are left to test-portable.
the_api_test_uses_every_public_name() {
    public_names | grep -vxE 'LK_(NO_(SIMD|IMAGES|ENVIRONMENTS|BAKING)|STATIC|ASSERT|MALLOC|REALLOC|FREE)' >"$work/public"
    grep -x lk_mesh_refine "$work/public"
    without_comments <tests/unit/api_test.c | names | comm -13 - "$work/public" | xargs | is_empty
}

for page in README.md docs/*.md; do check every_link_and_picture_resolves "$page"; done
check the_readme_lists_every_page
check every_picture_is_shown
check every_name_in_the_manual_exists
check the_reference_has_every_public_name
check the_api_test_uses_every_public_name
finish
