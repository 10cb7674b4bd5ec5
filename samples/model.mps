* A workshop's week: how many of each piece to make, and whether to hire a lathe for the stools.
NAME          workshop
OBJSENSE
    MAX
ROWS
 N  profit
 L  timber
 L  hours
 G  seating
 L  turning
COLUMNS
    MARKER    'MARKER'  'INTORG'
    tables    profit    95        timber    14
    tables    hours     7         seating   -2
    chairs    profit    32        timber    4
    chairs    hours     3         seating   1
    shelves   profit    51        timber    9
    shelves   hours     3
    stools    profit    27        timber    3
    stools    hours     2         seating   1
    stools    turning   1
    lathe     profit    -40       turning   -12
    MARKER    'MARKER'  'INTEND'
RHS
    rhs       timber    150       hours     80
BOUNDS
 UP bound     tables    8
 UP bound     chairs    20
 UP bound     shelves   10
 UP bound     stools    12
 BV bound     lathe
ENDATA
