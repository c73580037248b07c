*SENSE:Maximize
NAME          A PLAN
OBJNAME
    COST
ROWS
 N  COST
 G  ROW 1
COLUMNS
    MY X      COST                2.   ROW 1               .5
RHS
              ROW 1                3
BOUNDS
 FX           MY X                 9
ENDATA
