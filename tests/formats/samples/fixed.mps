* A blend with one feasible point. Its names hold spaces.
NAME          FEED MIX
OBJSENSE
    MAX
ROWS
 N  COST
 E  ALL FEED
 G  PROTEIN
 L  FAT
COLUMNS
    OAT MEAL  COST               2.5   ALL FEED            1.
    OAT MEAL  PROTEIN             .1
    MARKER    'MARKER'                 'INTORG'
    SOY       ALL FEED            1.   PROTEIN          4.E-1
    MARKER    'MARKER'                 'INTEND'
    OIL       ALL FEED            1.   FAT                 1.
RHS
    RHS       ALL FEED           10.   PROTEIN           1.55
    RHS       FAT                  3
RANGES
    RNG       FAT                  1
BOUNDS
 UI BND       SOY                2.5
 UP BND       OAT MEAL            20
 FR BND       OIL
ENDATA
