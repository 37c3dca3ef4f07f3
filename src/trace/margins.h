/* Margins: spreads the islands of a baked map into the texels between them (dilation). */
