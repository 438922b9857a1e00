sig lists.

kind nat                       type.
type z                         nat.
type s                         nat -> nat.
type less, at_most, differ     nat -> nat -> o.
type add                       nat -> nat -> nat -> o.

type append                    list A -> list A -> list A -> o.
type reverse                   list A -> list A -> o.
type select                    A -> list A -> list A -> o.
type down_from                 nat -> list nat -> o.
type reverse_times             nat -> list nat -> list nat -> o.
type reversed_head             nat -> nat -> nat -> o.

type queens                    nat -> list nat -> o.
type place                     list nat -> list nat -> list nat -> o.
type safe                      nat -> nat -> list nat -> o.

type partition                 nat -> list nat -> list nat -> list nat -> o.
type quicksort                 list nat -> list nat -> list nat -> o.
type sort_times                nat -> list nat -> list nat -> o.
