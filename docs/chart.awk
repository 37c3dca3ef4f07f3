# Draws the headline table of performance.md as an SVG bar chart: each bar runs to the lowest ratio, and on, paler,
# to the highest.
function text(x, y, anchor, words) { printf "<text x=\"%d\" y=\"%d\" text-anchor=\"%s\">%s</text>\n", x, y, anchor, words }
function bar(y, ratio, colour) { printf "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"16\" fill=\"%s\"/>\n", left, y, ratio * unit, colour }

BEGIN { FS = " *[|] *"; left = 400; unit = 30; step = 24 }
/^## / { inside = $0 == "## Summary" }
inside && $4 ~ /^[0-9]/ {
    gsub(/`/, "")
    label[++rows] = $2 " / " $3
    ratios[rows] = $4
}
END {
    height = rows * step + 64
    printf "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"860\" height=\"%d\" font-family=\"sans-serif\" font-size=\"12\">\n", height
    print "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>"
    text(left, 22, "start", "Speed-up over the peer, worst to best case")
    for (row = 1; row <= rows; row++) {
        y = row * step + 12
        ends = split(ratios[row], ratio, "–")
        bar(y, ratio[ends], "#b5cdea")
        bar(y, ratio[1], ratio[1] + 0 < 1 ? "#c8752a" : "#2f66a8")
        text(left - 8, y + 12, "end", label[row])
        text(left + (ratio[ends] + 0 < 1 ? 1 : ratio[ends]) * unit + 6, y + 12, "start", ratios[row])
    }
    printf "<path d=\"M%d 30V%d\" stroke=\"black\" stroke-dasharray=\"3\"/>\n", left + unit, height - 24
    text(left + unit, height - 10, "middle", "the peer")
    print "</svg>"
}
