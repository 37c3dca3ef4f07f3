/* Enough of XML to find things in a COLLADA file's text. A tag is a pointer to its <. Assimp finds the faults. */
#ifndef LKVIEW_ASSIMP_XML_H
#define LKVIEW_ASSIMP_XML_H

#include <stdbool.h>

enum { XML_VALUE_SIZE = 1024 };

/* The first tag from `at` on that is not in a comment, or NULL. */
const char *xml_next_tag(const char *at);

/* A closing tag's name starts with its slash. */
bool xml_is(const char *tag, const char *name);

/* The next tag of that name after `tag`, unless one called `end` comes first. NULL for NULL. */
const char *xml_find(const char *tag, const char *name, const char *end);

/* What follows the tag, without leading blanks. */
const char *xml_content(const char *tag);

/* Copies an attribute's value, without the # of a reference, and returns where it stands in the text. NULL if the tag
 * has no such attribute. */
const char *xml_attribute(char value[XML_VALUE_SIZE], const char *tag, const char *name);

/* Each takes one word of a content, and moves on to the next. False at the content's end, or at a word that is too long
 * or is no number in the range of a float. */
bool xml_read_word(char word[XML_VALUE_SIZE], const char **at);
bool xml_read_number(double *number, const char **at);

#endif
