\ A weekend roster for three nurses. ann_fri_day is 1 if Ann works the day shift on Friday.
\ A shift costs more the less its nurse wishes for it.
Minimize
 wishes: 1 ann_fri_day + 4 ann_fri_night + 5 ann_sat_day + 2 ann_sat_night
       + 2 ann_sun_day + 6 ann_sun_night
       + 3 bo_fri_day + 1 bo_fri_night + 2 bo_sat_day + 5 bo_sat_night
       + 6 bo_sun_day + 3 bo_sun_night
       + 4 cy_fri_day + 2 cy_fri_night + 1 cy_sat_day + 3 cy_sat_night
       + 3 cy_sun_day + 1 cy_sun_night
Subject To
 \ Each shift has one nurse.
 cover_fri_day: ann_fri_day + bo_fri_day + cy_fri_day = 1
 cover_fri_night: ann_fri_night + bo_fri_night + cy_fri_night = 1
 cover_sat_day: ann_sat_day + bo_sat_day + cy_sat_day = 1
 cover_sat_night: ann_sat_night + bo_sat_night + cy_sat_night = 1
 cover_sun_day: ann_sun_day + bo_sun_day + cy_sun_day = 1
 cover_sun_night: ann_sun_night + bo_sun_night + cy_sun_night = 1
 \ A nurse has at most one shift a day, and no day shift after a night.
 once_ann_fri: ann_fri_day + ann_fri_night <= 1
 once_ann_sat: ann_sat_day + ann_sat_night <= 1
 once_ann_sun: ann_sun_day + ann_sun_night <= 1
 rest_ann_fri: ann_fri_night + ann_sat_day <= 1
 rest_ann_sat: ann_sat_night + ann_sun_day <= 1
 once_bo_fri: bo_fri_day + bo_fri_night <= 1
 once_bo_sat: bo_sat_day + bo_sat_night <= 1
 once_bo_sun: bo_sun_day + bo_sun_night <= 1
 rest_bo_fri: bo_fri_night + bo_sat_day <= 1
 rest_bo_sat: bo_sat_night + bo_sun_day <= 1
 once_cy_fri: cy_fri_day + cy_fri_night <= 1
 once_cy_sat: cy_sat_day + cy_sat_night <= 1
 once_cy_sun: cy_sun_day + cy_sun_night <= 1
 rest_cy_fri: cy_fri_night + cy_sat_day <= 1
 rest_cy_sat: cy_sat_night + cy_sun_day <= 1
 \ The work is shared evenly.
 work_ann: ann_fri_day + ann_fri_night + ann_sat_day + ann_sat_night + ann_sun_day + ann_sun_night = 2
 work_bo: bo_fri_day + bo_fri_night + bo_sat_day + bo_sat_night + bo_sun_day + bo_sun_night = 2
 work_cy: cy_fri_day + cy_fri_night + cy_sat_day + cy_sat_night + cy_sun_day + cy_sun_night = 2
Binaries
 ann_fri_day ann_fri_night ann_sat_day ann_sat_night ann_sun_day ann_sun_night
 bo_fri_day bo_fri_night bo_sat_day bo_sat_night bo_sun_day bo_sun_night
 cy_fri_day cy_fri_night cy_sat_day cy_sat_night cy_sun_day cy_sun_night
End
