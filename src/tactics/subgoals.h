/* Small questions about subgoals, for the folders that use tactics. */
#pragma once
#include "tactics/tactics.h"

static inline size_t nb_count_subgoals(const nb_subgoal *list)
{
    size_t count = 0;
    for (; list; list = list->next)
        count++;
    return count;
}

/* 0 for "", 1 for "2", 2 for "2.1". */
static inline size_t nb_depth_of_label(const char *label)
{
    size_t depth = *label != '\0';
    for (; *label; label++)
        depth += *label == '.';
    return depth;
}

/* The first hypothesis of that name, or NULL. */
static inline const nb_formula *nb_hypothesis_named(const nb_subgoal *goal, const nb_symbol *name)
{
    for (size_t i = 0; i < nb_hypothesis_count(goal); i++)
        if (nb_hypothesis_at(goal, i).name == name)
            return nb_hypothesis_at(goal, i).formula;
    return NULL;
}
