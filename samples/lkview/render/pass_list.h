/* The passes of a frame, in order. PASS(name) is `const Pass name_pass` in name_pass.c. */
PASS(opaque)
PASS(markers)
PASS(blended)
PASS(wireframe)
PASS(lines)
PASS(output)
PASS(panel)
