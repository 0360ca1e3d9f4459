# The commits of each sample repository, oldest first. The folder NAME/STEP holds the files that a
# step adds or changes. A step is tagged with its name, unless it lists its `tags`.
#
# Four mistakes are here on purpose, to show what an author is told:
#   calendar v1-2-0    hyphens for dots, so the tag is no release
#   csv v1.1.1         its package.scm still says 1.1
#   planner v0.1.0     its package.yml lacks a bracket
#   roman              nothing was ever tagged

calendar:
  v1.0.0: { date: 2025-12-07T10:44:00Z, message: Count days in the Gregorian calendar }
  v1.1.0: { date: 2026-07-15T12:21:00Z, message: Read and write ISO dates }
  v1-2-0: { date: 2026-10-21T22:05:00Z, message: Count working days }
colour:
  '1': { date: 2026-03-03T09:40:00Z, message: Read hex colours, tags: ['@sample/rgb@1.0.0'] }
  '2':
    date: 2026-11-25T13:05:00Z
    message: Add the contrast ratio
    tags: ['@sample/rgb@1.1.0', '@sample/contrast@1.0.0']
csv:
  v1.0: { date: 2025-08-05T06:58:00Z, message: Read CSV }
  v1.1: { date: 2026-01-10T13:13:00Z, message: Write CSV }
  v1.1.1: { date: 2026-01-12T09:02:00Z, message: Describe the format }
deque:
  v1.0.0: { date: 2025-03-30T19:22:00Z, message: Add a persistent deque }
  v1.1.0: { date: 2026-02-17T07:48:00Z, message: Convert to and from lists }
expect:
  v1.0.0: { date: 2025-01-20T18:03:00Z, message: Check values and report }
  v1.1.0: { date: 2025-10-12T08:51:00Z, message: Add expect-error, tags: [v1.1.0, v1] }
graph:
  v0.1.0: { date: 2025-02-22T12:00:00Z, message: Add breadth-first search }
  v1.0.0: { date: 2025-07-19T17:44:00Z, message: Add topological order and move to deque }
  v1.1.0: { date: 2026-05-24T09:31:00Z, message: Add shortest paths }
heap:
  v0.1.0: { date: 2025-05-11T15:09:00Z, message: Add a pairing heap }
  v1.0.0: { date: 2025-09-02T20:36:00Z, message: Add heap-sort }
initials:
  v1.0.0: { date: 2026-05-06T11:20:00Z, message: Take the initials of a name }
json:
  v1.0.0: { date: 2025-04-26T14:18:00Z, message: Read JSON }
  v1.1.0: { date: 2025-11-29T11:42:00Z, message: Write JSON }
  v1.2.0: { date: 2026-04-02T08:07:00Z, message: Move to parse 2 and stop exporting escape }
  v1.3.0-beta.1: { date: 2026-11-18T19:24:00Z, message: Try paths into a document }
luhn:
  0.1.0: { date: 2026-02-02T16:12:00Z, message: Check a number }
  1.0.0: { date: 2026-09-28T10:03:00Z, message: Ignore spaces }
ordinal:
  v1.0.0: { date: 2026-08-21T08:34:00Z, message: Write ordinal numbers }
parse:
  v1.0.0: { date: 2025-03-08T10:26:00Z, message: Add parser combinators }
  v1.1.0: { date: 2025-04-18T21:10:00Z, message: Add lists and tokens }
  v2.0.0: { date: 2026-03-14T15:55:00Z, message: Rename alt and run-parser }
planner:
  v0.1.0: { date: 2026-07-26T15:47:00Z, message: Schedule tasks }
  v0.1.1: { date: 2026-07-27T07:16:00Z, message: Close the list of keywords }
  v0.2.0: { date: 2026-11-04T17:33:00Z, message: Print a plan as a table }
queue:
  v1.0.0: { date: 2025-01-27T13:30:00Z, message: Add a mutable queue }
  v1.0.1: { date: 2025-04-06T10:15:00Z, message: Point to deque }
roman:
  main: { date: 2026-09-13T20:11:00Z, message: Write Roman numerals, tags: [] }
strings:
  v0.9.0: { date: 2025-01-14T09:12:00Z, message: Split and join strings }
  v1.0.0: { date: 2025-02-03T16:40:00Z, message: Add trim and starts-with? }
  v1.1.0: { date: 2025-06-21T11:05:00Z, message: Add padding }
  v1.2.0: { date: 2026-08-09T14:27:00Z, message: Add word wrapping }
table:
  v0.1.0: { date: 2025-09-27T16:20:00Z, message: Print aligned tables }
  v1.0.0: { date: 2026-06-30T18:39:00Z, message: Lay out CSV }
