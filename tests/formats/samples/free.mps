* The blend of fixed.mps, in the free layout.
NAME feed_mix
OBJSENSE MAX
ROWS
 N cost
 E all_feed
 G protein
 L fat
COLUMNS
 oat_meal cost 2.5 all_feed 1
 oat_meal protein 0.1
 m1 'MARKER' 'INTORG'
 soy all_feed 1 protein 4e-1
 m2 'MARKER' 'INTEND'
 oil all_feed 1 fat 1
RHS
 rhs all_feed 10 protein 1.55
 rhs fat 3
RANGES
 rng fat 1
BOUNDS
 UI bnd soy 2.5
 UP bnd oat_meal 20
 FR bnd oil
ENDATA
