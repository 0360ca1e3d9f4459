<?php

namespace Sample;

/** The first letter of each word, in any script. */
function initials(string $name): string
{
    preg_match_all('/(?<![\p{L}\p{M}])\p{L}\p{M}*/u', $name, $letters);
    return implode($letters[0]);
}
