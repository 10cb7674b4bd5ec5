\ A bakery plans 14 weeks of 16 frozen products on one line, at the least cost.
\ run_rye_3 is 1 if the line is set up for rye in week 3, which costs money and line time.
\ make_rye_3 is the amount made, keep_rye_3 what is stored after that week, and extra_3 overtime.
Minimize
 cost: 760 run_rye_1 + 760 run_rye_2 + 760 run_rye_3 + 760 run_rye_4 + 760 run_rye_5
   + 760 run_rye_6 + 760 run_rye_7 + 760 run_rye_8 + 760 run_rye_9 + 760 run_rye_10
   + 760 run_rye_11 + 760 run_rye_12 + 760 run_rye_13 + 760 run_rye_14 + 250 run_spelt_1
   + 250 run_spelt_2 + 250 run_spelt_3 + 250 run_spelt_4 + 250 run_spelt_5 + 250 run_spelt_6
   + 250 run_spelt_7 + 250 run_spelt_8 + 250 run_spelt_9 + 250 run_spelt_10 + 250 run_spelt_11
   + 250 run_spelt_12 + 250 run_spelt_13 + 250 run_spelt_14 + 740 run_bagel_1 + 740 run_bagel_2
   + 740 run_bagel_3 + 740 run_bagel_4 + 740 run_bagel_5 + 740 run_bagel_6 + 740 run_bagel_7
   + 740 run_bagel_8 + 740 run_bagel_9 + 740 run_bagel_10 + 740 run_bagel_11 + 740 run_bagel_12
   + 740 run_bagel_13 + 740 run_bagel_14 + 240 run_brioche_1 + 240 run_brioche_2
   + 240 run_brioche_3 + 240 run_brioche_4 + 240 run_brioche_5 + 240 run_brioche_6
   + 240 run_brioche_7 + 240 run_brioche_8 + 240 run_brioche_9 + 240 run_brioche_10
   + 240 run_brioche_11 + 240 run_brioche_12 + 240 run_brioche_13 + 240 run_brioche_14
   + 510 run_pretzel_1 + 510 run_pretzel_2 + 510 run_pretzel_3 + 510 run_pretzel_4
   + 510 run_pretzel_5 + 510 run_pretzel_6 + 510 run_pretzel_7 + 510 run_pretzel_8
   + 510 run_pretzel_9 + 510 run_pretzel_10 + 510 run_pretzel_11 + 510 run_pretzel_12
   + 510 run_pretzel_13 + 510 run_pretzel_14 + 730 run_scone_1 + 730 run_scone_2 + 730 run_scone_3
   + 730 run_scone_4 + 730 run_scone_5 + 730 run_scone_6 + 730 run_scone_7 + 730 run_scone_8
   + 730 run_scone_9 + 730 run_scone_10 + 730 run_scone_11 + 730 run_scone_12 + 730 run_scone_13
   + 730 run_scone_14 + 450 run_muffin_1 + 450 run_muffin_2 + 450 run_muffin_3 + 450 run_muffin_4
   + 450 run_muffin_5 + 450 run_muffin_6 + 450 run_muffin_7 + 450 run_muffin_8 + 450 run_muffin_9
   + 450 run_muffin_10 + 450 run_muffin_11 + 450 run_muffin_12 + 450 run_muffin_13
   + 450 run_muffin_14 + 540 run_waffle_1 + 540 run_waffle_2 + 540 run_waffle_3 + 540 run_waffle_4
   + 540 run_waffle_5 + 540 run_waffle_6 + 540 run_waffle_7 + 540 run_waffle_8 + 540 run_waffle_9
   + 540 run_waffle_10 + 540 run_waffle_11 + 540 run_waffle_12 + 540 run_waffle_13
   + 540 run_waffle_14 + 240 run_donut_1 + 240 run_donut_2 + 240 run_donut_3 + 240 run_donut_4
   + 240 run_donut_5 + 240 run_donut_6 + 240 run_donut_7 + 240 run_donut_8 + 240 run_donut_9
   + 240 run_donut_10 + 240 run_donut_11 + 240 run_donut_12 + 240 run_donut_13 + 240 run_donut_14
   + 490 run_pita_1 + 490 run_pita_2 + 490 run_pita_3 + 490 run_pita_4 + 490 run_pita_5
   + 490 run_pita_6 + 490 run_pita_7 + 490 run_pita_8 + 490 run_pita_9 + 490 run_pita_10
   + 490 run_pita_11 + 490 run_pita_12 + 490 run_pita_13 + 490 run_pita_14 + 550 run_naan_1
   + 550 run_naan_2 + 550 run_naan_3 + 550 run_naan_4 + 550 run_naan_5 + 550 run_naan_6
   + 550 run_naan_7 + 550 run_naan_8 + 550 run_naan_9 + 550 run_naan_10 + 550 run_naan_11
   + 550 run_naan_12 + 550 run_naan_13 + 550 run_naan_14 + 640 run_baguette_1 + 640 run_baguette_2
   + 640 run_baguette_3 + 640 run_baguette_4 + 640 run_baguette_5 + 640 run_baguette_6
   + 640 run_baguette_7 + 640 run_baguette_8 + 640 run_baguette_9 + 640 run_baguette_10
   + 640 run_baguette_11 + 640 run_baguette_12 + 640 run_baguette_13 + 640 run_baguette_14
   + 610 run_ciabatta_1 + 610 run_ciabatta_2 + 610 run_ciabatta_3 + 610 run_ciabatta_4
   + 610 run_ciabatta_5 + 610 run_ciabatta_6 + 610 run_ciabatta_7 + 610 run_ciabatta_8
   + 610 run_ciabatta_9 + 610 run_ciabatta_10 + 610 run_ciabatta_11 + 610 run_ciabatta_12
   + 610 run_ciabatta_13 + 610 run_ciabatta_14 + 730 run_focaccia_1 + 730 run_focaccia_2
   + 730 run_focaccia_3 + 730 run_focaccia_4 + 730 run_focaccia_5 + 730 run_focaccia_6
   + 730 run_focaccia_7 + 730 run_focaccia_8 + 730 run_focaccia_9 + 730 run_focaccia_10
   + 730 run_focaccia_11 + 730 run_focaccia_12 + 730 run_focaccia_13 + 730 run_focaccia_14
   + 570 run_crumpet_1 + 570 run_crumpet_2 + 570 run_crumpet_3 + 570 run_crumpet_4
   + 570 run_crumpet_5 + 570 run_crumpet_6 + 570 run_crumpet_7 + 570 run_crumpet_8
   + 570 run_crumpet_9 + 570 run_crumpet_10 + 570 run_crumpet_11 + 570 run_crumpet_12
   + 570 run_crumpet_13 + 570 run_crumpet_14 + 240 run_biscotti_1 + 240 run_biscotti_2
   + 240 run_biscotti_3 + 240 run_biscotti_4 + 240 run_biscotti_5 + 240 run_biscotti_6
   + 240 run_biscotti_7 + 240 run_biscotti_8 + 240 run_biscotti_9 + 240 run_biscotti_10
   + 240 run_biscotti_11 + 240 run_biscotti_12 + 240 run_biscotti_13 + 240 run_biscotti_14
   + 1.47 keep_rye_1 + 1.47 keep_rye_2 + 1.47 keep_rye_3 + 1.47 keep_rye_4 + 1.47 keep_rye_5
   + 1.47 keep_rye_6 + 1.47 keep_rye_7 + 1.47 keep_rye_8 + 1.47 keep_rye_9 + 1.47 keep_rye_10
   + 1.47 keep_rye_11 + 1.47 keep_rye_12 + 1.47 keep_rye_13 + 1.47 keep_rye_14 + 1.37 keep_spelt_1
   + 1.37 keep_spelt_2 + 1.37 keep_spelt_3 + 1.37 keep_spelt_4 + 1.37 keep_spelt_5
   + 1.37 keep_spelt_6 + 1.37 keep_spelt_7 + 1.37 keep_spelt_8 + 1.37 keep_spelt_9
   + 1.37 keep_spelt_10 + 1.37 keep_spelt_11 + 1.37 keep_spelt_12 + 1.37 keep_spelt_13
   + 1.37 keep_spelt_14 + 2.41 keep_bagel_1 + 2.41 keep_bagel_2 + 2.41 keep_bagel_3
   + 2.41 keep_bagel_4 + 2.41 keep_bagel_5 + 2.41 keep_bagel_6 + 2.41 keep_bagel_7
   + 2.41 keep_bagel_8 + 2.41 keep_bagel_9 + 2.41 keep_bagel_10 + 2.41 keep_bagel_11
   + 2.41 keep_bagel_12 + 2.41 keep_bagel_13 + 2.41 keep_bagel_14 + 2.1 keep_brioche_1
   + 2.1 keep_brioche_2 + 2.1 keep_brioche_3 + 2.1 keep_brioche_4 + 2.1 keep_brioche_5
   + 2.1 keep_brioche_6 + 2.1 keep_brioche_7 + 2.1 keep_brioche_8 + 2.1 keep_brioche_9
   + 2.1 keep_brioche_10 + 2.1 keep_brioche_11 + 2.1 keep_brioche_12 + 2.1 keep_brioche_13
   + 2.1 keep_brioche_14 + 2.79 keep_pretzel_1 + 2.79 keep_pretzel_2 + 2.79 keep_pretzel_3
   + 2.79 keep_pretzel_4 + 2.79 keep_pretzel_5 + 2.79 keep_pretzel_6 + 2.79 keep_pretzel_7
   + 2.79 keep_pretzel_8 + 2.79 keep_pretzel_9 + 2.79 keep_pretzel_10 + 2.79 keep_pretzel_11
   + 2.79 keep_pretzel_12 + 2.79 keep_pretzel_13 + 2.79 keep_pretzel_14 + 2.34 keep_scone_1
   + 2.34 keep_scone_2 + 2.34 keep_scone_3 + 2.34 keep_scone_4 + 2.34 keep_scone_5
   + 2.34 keep_scone_6 + 2.34 keep_scone_7 + 2.34 keep_scone_8 + 2.34 keep_scone_9
   + 2.34 keep_scone_10 + 2.34 keep_scone_11 + 2.34 keep_scone_12 + 2.34 keep_scone_13
   + 2.34 keep_scone_14 + 1.45 keep_muffin_1 + 1.45 keep_muffin_2 + 1.45 keep_muffin_3
   + 1.45 keep_muffin_4 + 1.45 keep_muffin_5 + 1.45 keep_muffin_6 + 1.45 keep_muffin_7
   + 1.45 keep_muffin_8 + 1.45 keep_muffin_9 + 1.45 keep_muffin_10 + 1.45 keep_muffin_11
   + 1.45 keep_muffin_12 + 1.45 keep_muffin_13 + 1.45 keep_muffin_14 + 1.51 keep_waffle_1
   + 1.51 keep_waffle_2 + 1.51 keep_waffle_3 + 1.51 keep_waffle_4 + 1.51 keep_waffle_5
   + 1.51 keep_waffle_6 + 1.51 keep_waffle_7 + 1.51 keep_waffle_8 + 1.51 keep_waffle_9
   + 1.51 keep_waffle_10 + 1.51 keep_waffle_11 + 1.51 keep_waffle_12 + 1.51 keep_waffle_13
   + 1.51 keep_waffle_14 + 1.07 keep_donut_1 + 1.07 keep_donut_2 + 1.07 keep_donut_3
   + 1.07 keep_donut_4 + 1.07 keep_donut_5 + 1.07 keep_donut_6 + 1.07 keep_donut_7
   + 1.07 keep_donut_8 + 1.07 keep_donut_9 + 1.07 keep_donut_10 + 1.07 keep_donut_11
   + 1.07 keep_donut_12 + 1.07 keep_donut_13 + 1.07 keep_donut_14 + 1.33 keep_pita_1
   + 1.33 keep_pita_2 + 1.33 keep_pita_3 + 1.33 keep_pita_4 + 1.33 keep_pita_5 + 1.33 keep_pita_6
   + 1.33 keep_pita_7 + 1.33 keep_pita_8 + 1.33 keep_pita_9 + 1.33 keep_pita_10
   + 1.33 keep_pita_11 + 1.33 keep_pita_12 + 1.33 keep_pita_13 + 1.33 keep_pita_14
   + 2.13 keep_naan_1 + 2.13 keep_naan_2 + 2.13 keep_naan_3 + 2.13 keep_naan_4 + 2.13 keep_naan_5
   + 2.13 keep_naan_6 + 2.13 keep_naan_7 + 2.13 keep_naan_8 + 2.13 keep_naan_9 + 2.13 keep_naan_10
   + 2.13 keep_naan_11 + 2.13 keep_naan_12 + 2.13 keep_naan_13 + 2.13 keep_naan_14
   + 2.41 keep_baguette_1 + 2.41 keep_baguette_2 + 2.41 keep_baguette_3 + 2.41 keep_baguette_4
   + 2.41 keep_baguette_5 + 2.41 keep_baguette_6 + 2.41 keep_baguette_7 + 2.41 keep_baguette_8
   + 2.41 keep_baguette_9 + 2.41 keep_baguette_10 + 2.41 keep_baguette_11 + 2.41 keep_baguette_12
   + 2.41 keep_baguette_13 + 2.41 keep_baguette_14 + 1.45 keep_ciabatta_1 + 1.45 keep_ciabatta_2
   + 1.45 keep_ciabatta_3 + 1.45 keep_ciabatta_4 + 1.45 keep_ciabatta_5 + 1.45 keep_ciabatta_6
   + 1.45 keep_ciabatta_7 + 1.45 keep_ciabatta_8 + 1.45 keep_ciabatta_9 + 1.45 keep_ciabatta_10
   + 1.45 keep_ciabatta_11 + 1.45 keep_ciabatta_12 + 1.45 keep_ciabatta_13 + 1.45 keep_ciabatta_14
   + 1.56 keep_focaccia_1 + 1.56 keep_focaccia_2 + 1.56 keep_focaccia_3 + 1.56 keep_focaccia_4
   + 1.56 keep_focaccia_5 + 1.56 keep_focaccia_6 + 1.56 keep_focaccia_7 + 1.56 keep_focaccia_8
   + 1.56 keep_focaccia_9 + 1.56 keep_focaccia_10 + 1.56 keep_focaccia_11 + 1.56 keep_focaccia_12
   + 1.56 keep_focaccia_13 + 1.56 keep_focaccia_14 + 2.57 keep_crumpet_1 + 2.57 keep_crumpet_2
   + 2.57 keep_crumpet_3 + 2.57 keep_crumpet_4 + 2.57 keep_crumpet_5 + 2.57 keep_crumpet_6
   + 2.57 keep_crumpet_7 + 2.57 keep_crumpet_8 + 2.57 keep_crumpet_9 + 2.57 keep_crumpet_10
   + 2.57 keep_crumpet_11 + 2.57 keep_crumpet_12 + 2.57 keep_crumpet_13 + 2.57 keep_crumpet_14
   + 2.91 keep_biscotti_1 + 2.91 keep_biscotti_2 + 2.91 keep_biscotti_3 + 2.91 keep_biscotti_4
   + 2.91 keep_biscotti_5 + 2.91 keep_biscotti_6 + 2.91 keep_biscotti_7 + 2.91 keep_biscotti_8
   + 2.91 keep_biscotti_9 + 2.91 keep_biscotti_10 + 2.91 keep_biscotti_11 + 2.91 keep_biscotti_12
   + 2.91 keep_biscotti_13 + 2.91 keep_biscotti_14 + 25 extra_1 + 25 extra_2 + 25 extra_3
   + 25 extra_4 + 25 extra_5 + 25 extra_6 + 25 extra_7 + 25 extra_8 + 25 extra_9 + 25 extra_10
   + 25 extra_11 + 25 extra_12 + 25 extra_13 + 25 extra_14
Subject To
 line_time_1: 1.28 make_rye_1 + 50 run_rye_1 + 1.27 make_spelt_1 + 28 run_spelt_1
   + 0.95 make_bagel_1 + 30 run_bagel_1 + 0.98 make_brioche_1 + 20 run_brioche_1
   + 0.86 make_pretzel_1 + 50 run_pretzel_1 + 1.05 make_scone_1 + 18 run_scone_1
   + 0.82 make_muffin_1 + 17 run_muffin_1 + 1.02 make_waffle_1 + 50 run_waffle_1
   + 1.24 make_donut_1 + 22 run_donut_1 + 1.0 make_pita_1 + 15 run_pita_1 + 1.2 make_naan_1
   + 29 run_naan_1 + 0.81 make_baguette_1 + 17 run_baguette_1 + 1.23 make_ciabatta_1
   + 57 run_ciabatta_1 + 0.77 make_focaccia_1 + 57 run_focaccia_1 + 0.83 make_crumpet_1
   + 59 run_crumpet_1 + 1.13 make_biscotti_1 + 50 run_biscotti_1 - extra_1 <= 1150
 line_time_2: 1.28 make_rye_2 + 50 run_rye_2 + 1.27 make_spelt_2 + 28 run_spelt_2
   + 0.95 make_bagel_2 + 30 run_bagel_2 + 0.98 make_brioche_2 + 20 run_brioche_2
   + 0.86 make_pretzel_2 + 50 run_pretzel_2 + 1.05 make_scone_2 + 18 run_scone_2
   + 0.82 make_muffin_2 + 17 run_muffin_2 + 1.02 make_waffle_2 + 50 run_waffle_2
   + 1.24 make_donut_2 + 22 run_donut_2 + 1.0 make_pita_2 + 15 run_pita_2 + 1.2 make_naan_2
   + 29 run_naan_2 + 0.81 make_baguette_2 + 17 run_baguette_2 + 1.23 make_ciabatta_2
   + 57 run_ciabatta_2 + 0.77 make_focaccia_2 + 57 run_focaccia_2 + 0.83 make_crumpet_2
   + 59 run_crumpet_2 + 1.13 make_biscotti_2 + 50 run_biscotti_2 - extra_2 <= 1150
 line_time_3: 1.28 make_rye_3 + 50 run_rye_3 + 1.27 make_spelt_3 + 28 run_spelt_3
   + 0.95 make_bagel_3 + 30 run_bagel_3 + 0.98 make_brioche_3 + 20 run_brioche_3
   + 0.86 make_pretzel_3 + 50 run_pretzel_3 + 1.05 make_scone_3 + 18 run_scone_3
   + 0.82 make_muffin_3 + 17 run_muffin_3 + 1.02 make_waffle_3 + 50 run_waffle_3
   + 1.24 make_donut_3 + 22 run_donut_3 + 1.0 make_pita_3 + 15 run_pita_3 + 1.2 make_naan_3
   + 29 run_naan_3 + 0.81 make_baguette_3 + 17 run_baguette_3 + 1.23 make_ciabatta_3
   + 57 run_ciabatta_3 + 0.77 make_focaccia_3 + 57 run_focaccia_3 + 0.83 make_crumpet_3
   + 59 run_crumpet_3 + 1.13 make_biscotti_3 + 50 run_biscotti_3 - extra_3 <= 1150
 line_time_4: 1.28 make_rye_4 + 50 run_rye_4 + 1.27 make_spelt_4 + 28 run_spelt_4
   + 0.95 make_bagel_4 + 30 run_bagel_4 + 0.98 make_brioche_4 + 20 run_brioche_4
   + 0.86 make_pretzel_4 + 50 run_pretzel_4 + 1.05 make_scone_4 + 18 run_scone_4
   + 0.82 make_muffin_4 + 17 run_muffin_4 + 1.02 make_waffle_4 + 50 run_waffle_4
   + 1.24 make_donut_4 + 22 run_donut_4 + 1.0 make_pita_4 + 15 run_pita_4 + 1.2 make_naan_4
   + 29 run_naan_4 + 0.81 make_baguette_4 + 17 run_baguette_4 + 1.23 make_ciabatta_4
   + 57 run_ciabatta_4 + 0.77 make_focaccia_4 + 57 run_focaccia_4 + 0.83 make_crumpet_4
   + 59 run_crumpet_4 + 1.13 make_biscotti_4 + 50 run_biscotti_4 - extra_4 <= 1150
 line_time_5: 1.28 make_rye_5 + 50 run_rye_5 + 1.27 make_spelt_5 + 28 run_spelt_5
   + 0.95 make_bagel_5 + 30 run_bagel_5 + 0.98 make_brioche_5 + 20 run_brioche_5
   + 0.86 make_pretzel_5 + 50 run_pretzel_5 + 1.05 make_scone_5 + 18 run_scone_5
   + 0.82 make_muffin_5 + 17 run_muffin_5 + 1.02 make_waffle_5 + 50 run_waffle_5
   + 1.24 make_donut_5 + 22 run_donut_5 + 1.0 make_pita_5 + 15 run_pita_5 + 1.2 make_naan_5
   + 29 run_naan_5 + 0.81 make_baguette_5 + 17 run_baguette_5 + 1.23 make_ciabatta_5
   + 57 run_ciabatta_5 + 0.77 make_focaccia_5 + 57 run_focaccia_5 + 0.83 make_crumpet_5
   + 59 run_crumpet_5 + 1.13 make_biscotti_5 + 50 run_biscotti_5 - extra_5 <= 1150
 line_time_6: 1.28 make_rye_6 + 50 run_rye_6 + 1.27 make_spelt_6 + 28 run_spelt_6
   + 0.95 make_bagel_6 + 30 run_bagel_6 + 0.98 make_brioche_6 + 20 run_brioche_6
   + 0.86 make_pretzel_6 + 50 run_pretzel_6 + 1.05 make_scone_6 + 18 run_scone_6
   + 0.82 make_muffin_6 + 17 run_muffin_6 + 1.02 make_waffle_6 + 50 run_waffle_6
   + 1.24 make_donut_6 + 22 run_donut_6 + 1.0 make_pita_6 + 15 run_pita_6 + 1.2 make_naan_6
   + 29 run_naan_6 + 0.81 make_baguette_6 + 17 run_baguette_6 + 1.23 make_ciabatta_6
   + 57 run_ciabatta_6 + 0.77 make_focaccia_6 + 57 run_focaccia_6 + 0.83 make_crumpet_6
   + 59 run_crumpet_6 + 1.13 make_biscotti_6 + 50 run_biscotti_6 - extra_6 <= 1150
 line_time_7: 1.28 make_rye_7 + 50 run_rye_7 + 1.27 make_spelt_7 + 28 run_spelt_7
   + 0.95 make_bagel_7 + 30 run_bagel_7 + 0.98 make_brioche_7 + 20 run_brioche_7
   + 0.86 make_pretzel_7 + 50 run_pretzel_7 + 1.05 make_scone_7 + 18 run_scone_7
   + 0.82 make_muffin_7 + 17 run_muffin_7 + 1.02 make_waffle_7 + 50 run_waffle_7
   + 1.24 make_donut_7 + 22 run_donut_7 + 1.0 make_pita_7 + 15 run_pita_7 + 1.2 make_naan_7
   + 29 run_naan_7 + 0.81 make_baguette_7 + 17 run_baguette_7 + 1.23 make_ciabatta_7
   + 57 run_ciabatta_7 + 0.77 make_focaccia_7 + 57 run_focaccia_7 + 0.83 make_crumpet_7
   + 59 run_crumpet_7 + 1.13 make_biscotti_7 + 50 run_biscotti_7 - extra_7 <= 1150
 line_time_8: 1.28 make_rye_8 + 50 run_rye_8 + 1.27 make_spelt_8 + 28 run_spelt_8
   + 0.95 make_bagel_8 + 30 run_bagel_8 + 0.98 make_brioche_8 + 20 run_brioche_8
   + 0.86 make_pretzel_8 + 50 run_pretzel_8 + 1.05 make_scone_8 + 18 run_scone_8
   + 0.82 make_muffin_8 + 17 run_muffin_8 + 1.02 make_waffle_8 + 50 run_waffle_8
   + 1.24 make_donut_8 + 22 run_donut_8 + 1.0 make_pita_8 + 15 run_pita_8 + 1.2 make_naan_8
   + 29 run_naan_8 + 0.81 make_baguette_8 + 17 run_baguette_8 + 1.23 make_ciabatta_8
   + 57 run_ciabatta_8 + 0.77 make_focaccia_8 + 57 run_focaccia_8 + 0.83 make_crumpet_8
   + 59 run_crumpet_8 + 1.13 make_biscotti_8 + 50 run_biscotti_8 - extra_8 <= 1150
 line_time_9: 1.28 make_rye_9 + 50 run_rye_9 + 1.27 make_spelt_9 + 28 run_spelt_9
   + 0.95 make_bagel_9 + 30 run_bagel_9 + 0.98 make_brioche_9 + 20 run_brioche_9
   + 0.86 make_pretzel_9 + 50 run_pretzel_9 + 1.05 make_scone_9 + 18 run_scone_9
   + 0.82 make_muffin_9 + 17 run_muffin_9 + 1.02 make_waffle_9 + 50 run_waffle_9
   + 1.24 make_donut_9 + 22 run_donut_9 + 1.0 make_pita_9 + 15 run_pita_9 + 1.2 make_naan_9
   + 29 run_naan_9 + 0.81 make_baguette_9 + 17 run_baguette_9 + 1.23 make_ciabatta_9
   + 57 run_ciabatta_9 + 0.77 make_focaccia_9 + 57 run_focaccia_9 + 0.83 make_crumpet_9
   + 59 run_crumpet_9 + 1.13 make_biscotti_9 + 50 run_biscotti_9 - extra_9 <= 1150
 line_time_10: 1.28 make_rye_10 + 50 run_rye_10 + 1.27 make_spelt_10 + 28 run_spelt_10
   + 0.95 make_bagel_10 + 30 run_bagel_10 + 0.98 make_brioche_10 + 20 run_brioche_10
   + 0.86 make_pretzel_10 + 50 run_pretzel_10 + 1.05 make_scone_10 + 18 run_scone_10
   + 0.82 make_muffin_10 + 17 run_muffin_10 + 1.02 make_waffle_10 + 50 run_waffle_10
   + 1.24 make_donut_10 + 22 run_donut_10 + 1.0 make_pita_10 + 15 run_pita_10 + 1.2 make_naan_10
   + 29 run_naan_10 + 0.81 make_baguette_10 + 17 run_baguette_10 + 1.23 make_ciabatta_10
   + 57 run_ciabatta_10 + 0.77 make_focaccia_10 + 57 run_focaccia_10 + 0.83 make_crumpet_10
   + 59 run_crumpet_10 + 1.13 make_biscotti_10 + 50 run_biscotti_10 - extra_10 <= 1150
 line_time_11: 1.28 make_rye_11 + 50 run_rye_11 + 1.27 make_spelt_11 + 28 run_spelt_11
   + 0.95 make_bagel_11 + 30 run_bagel_11 + 0.98 make_brioche_11 + 20 run_brioche_11
   + 0.86 make_pretzel_11 + 50 run_pretzel_11 + 1.05 make_scone_11 + 18 run_scone_11
   + 0.82 make_muffin_11 + 17 run_muffin_11 + 1.02 make_waffle_11 + 50 run_waffle_11
   + 1.24 make_donut_11 + 22 run_donut_11 + 1.0 make_pita_11 + 15 run_pita_11 + 1.2 make_naan_11
   + 29 run_naan_11 + 0.81 make_baguette_11 + 17 run_baguette_11 + 1.23 make_ciabatta_11
   + 57 run_ciabatta_11 + 0.77 make_focaccia_11 + 57 run_focaccia_11 + 0.83 make_crumpet_11
   + 59 run_crumpet_11 + 1.13 make_biscotti_11 + 50 run_biscotti_11 - extra_11 <= 1150
 line_time_12: 1.28 make_rye_12 + 50 run_rye_12 + 1.27 make_spelt_12 + 28 run_spelt_12
   + 0.95 make_bagel_12 + 30 run_bagel_12 + 0.98 make_brioche_12 + 20 run_brioche_12
   + 0.86 make_pretzel_12 + 50 run_pretzel_12 + 1.05 make_scone_12 + 18 run_scone_12
   + 0.82 make_muffin_12 + 17 run_muffin_12 + 1.02 make_waffle_12 + 50 run_waffle_12
   + 1.24 make_donut_12 + 22 run_donut_12 + 1.0 make_pita_12 + 15 run_pita_12 + 1.2 make_naan_12
   + 29 run_naan_12 + 0.81 make_baguette_12 + 17 run_baguette_12 + 1.23 make_ciabatta_12
   + 57 run_ciabatta_12 + 0.77 make_focaccia_12 + 57 run_focaccia_12 + 0.83 make_crumpet_12
   + 59 run_crumpet_12 + 1.13 make_biscotti_12 + 50 run_biscotti_12 - extra_12 <= 1150
 line_time_13: 1.28 make_rye_13 + 50 run_rye_13 + 1.27 make_spelt_13 + 28 run_spelt_13
   + 0.95 make_bagel_13 + 30 run_bagel_13 + 0.98 make_brioche_13 + 20 run_brioche_13
   + 0.86 make_pretzel_13 + 50 run_pretzel_13 + 1.05 make_scone_13 + 18 run_scone_13
   + 0.82 make_muffin_13 + 17 run_muffin_13 + 1.02 make_waffle_13 + 50 run_waffle_13
   + 1.24 make_donut_13 + 22 run_donut_13 + 1.0 make_pita_13 + 15 run_pita_13 + 1.2 make_naan_13
   + 29 run_naan_13 + 0.81 make_baguette_13 + 17 run_baguette_13 + 1.23 make_ciabatta_13
   + 57 run_ciabatta_13 + 0.77 make_focaccia_13 + 57 run_focaccia_13 + 0.83 make_crumpet_13
   + 59 run_crumpet_13 + 1.13 make_biscotti_13 + 50 run_biscotti_13 - extra_13 <= 1150
 line_time_14: 1.28 make_rye_14 + 50 run_rye_14 + 1.27 make_spelt_14 + 28 run_spelt_14
   + 0.95 make_bagel_14 + 30 run_bagel_14 + 0.98 make_brioche_14 + 20 run_brioche_14
   + 0.86 make_pretzel_14 + 50 run_pretzel_14 + 1.05 make_scone_14 + 18 run_scone_14
   + 0.82 make_muffin_14 + 17 run_muffin_14 + 1.02 make_waffle_14 + 50 run_waffle_14
   + 1.24 make_donut_14 + 22 run_donut_14 + 1.0 make_pita_14 + 15 run_pita_14 + 1.2 make_naan_14
   + 29 run_naan_14 + 0.81 make_baguette_14 + 17 run_baguette_14 + 1.23 make_ciabatta_14
   + 57 run_ciabatta_14 + 0.77 make_focaccia_14 + 57 run_focaccia_14 + 0.83 make_crumpet_14
   + 59 run_crumpet_14 + 1.13 make_biscotti_14 + 50 run_biscotti_14 - extra_14 <= 1150
 demand_rye_1: make_rye_1 - keep_rye_1 = 0
 set_up_rye_1: make_rye_1 - 924 run_rye_1 <= 0
 demand_rye_2: keep_rye_1 + make_rye_2 - keep_rye_2 = 28
 set_up_rye_2: make_rye_2 - 924 run_rye_2 <= 0
 demand_rye_3: keep_rye_2 + make_rye_3 - keep_rye_3 = 106
 set_up_rye_3: make_rye_3 - 896 run_rye_3 <= 0
 demand_rye_4: keep_rye_3 + make_rye_4 - keep_rye_4 = 78
 set_up_rye_4: make_rye_4 - 790 run_rye_4 <= 0
 demand_rye_5: keep_rye_4 + make_rye_5 - keep_rye_5 = 82
 set_up_rye_5: make_rye_5 - 712 run_rye_5 <= 0
 demand_rye_6: keep_rye_5 + make_rye_6 - keep_rye_6 = 67
 set_up_rye_6: make_rye_6 - 630 run_rye_6 <= 0
 demand_rye_7: keep_rye_6 + make_rye_7 - keep_rye_7 = 23
 set_up_rye_7: make_rye_7 - 563 run_rye_7 <= 0
 demand_rye_8: keep_rye_7 + make_rye_8 - keep_rye_8 = 31
 set_up_rye_8: make_rye_8 - 540 run_rye_8 <= 0
 demand_rye_9: keep_rye_8 + make_rye_9 - keep_rye_9 = 62
 set_up_rye_9: make_rye_9 - 509 run_rye_9 <= 0
 demand_rye_10: keep_rye_9 + make_rye_10 - keep_rye_10 = 63
 set_up_rye_10: make_rye_10 - 447 run_rye_10 <= 0
 demand_rye_11: keep_rye_10 + make_rye_11 - keep_rye_11 = 95
 set_up_rye_11: make_rye_11 - 384 run_rye_11 <= 0
 demand_rye_12: keep_rye_11 + make_rye_12 - keep_rye_12 = 115
 set_up_rye_12: make_rye_12 - 289 run_rye_12 <= 0
 demand_rye_13: keep_rye_12 + make_rye_13 - keep_rye_13 = 85
 set_up_rye_13: make_rye_13 - 174 run_rye_13 <= 0
 demand_rye_14: keep_rye_13 + make_rye_14 - keep_rye_14 = 89
 set_up_rye_14: make_rye_14 - 89 run_rye_14 <= 0
 demand_spelt_1: make_spelt_1 - keep_spelt_1 = 0
 set_up_spelt_1: make_spelt_1 - 918 run_spelt_1 <= 0
 demand_spelt_2: keep_spelt_1 + make_spelt_2 - keep_spelt_2 = 117
 set_up_spelt_2: make_spelt_2 - 918 run_spelt_2 <= 0
 demand_spelt_3: keep_spelt_2 + make_spelt_3 - keep_spelt_3 = 24
 set_up_spelt_3: make_spelt_3 - 801 run_spelt_3 <= 0
 demand_spelt_4: keep_spelt_3 + make_spelt_4 - keep_spelt_4 = 109
 set_up_spelt_4: make_spelt_4 - 777 run_spelt_4 <= 0
 demand_spelt_5: keep_spelt_4 + make_spelt_5 - keep_spelt_5 = 39
 set_up_spelt_5: make_spelt_5 - 668 run_spelt_5 <= 0
 demand_spelt_6: keep_spelt_5 + make_spelt_6 - keep_spelt_6 = 97
 set_up_spelt_6: make_spelt_6 - 629 run_spelt_6 <= 0
 demand_spelt_7: keep_spelt_6 + make_spelt_7 - keep_spelt_7 = 71
 set_up_spelt_7: make_spelt_7 - 532 run_spelt_7 <= 0
 demand_spelt_8: keep_spelt_7 + make_spelt_8 - keep_spelt_8 = 57
 set_up_spelt_8: make_spelt_8 - 461 run_spelt_8 <= 0
 demand_spelt_9: keep_spelt_8 + make_spelt_9 - keep_spelt_9 = 72
 set_up_spelt_9: make_spelt_9 - 404 run_spelt_9 <= 0
 demand_spelt_10: keep_spelt_9 + make_spelt_10 - keep_spelt_10 = 113
 set_up_spelt_10: make_spelt_10 - 332 run_spelt_10 <= 0
 demand_spelt_11: keep_spelt_10 + make_spelt_11 - keep_spelt_11 = 44
 set_up_spelt_11: make_spelt_11 - 219 run_spelt_11 <= 0
 demand_spelt_12: keep_spelt_11 + make_spelt_12 - keep_spelt_12 = 49
 set_up_spelt_12: make_spelt_12 - 175 run_spelt_12 <= 0
 demand_spelt_13: keep_spelt_12 + make_spelt_13 - keep_spelt_13 = 85
 set_up_spelt_13: make_spelt_13 - 126 run_spelt_13 <= 0
 demand_spelt_14: keep_spelt_13 + make_spelt_14 - keep_spelt_14 = 41
 set_up_spelt_14: make_spelt_14 - 41 run_spelt_14 <= 0
 demand_bagel_1: make_bagel_1 - keep_bagel_1 = 0
 set_up_bagel_1: make_bagel_1 - 902 run_bagel_1 <= 0
 demand_bagel_2: keep_bagel_1 + make_bagel_2 - keep_bagel_2 = 88
 set_up_bagel_2: make_bagel_2 - 902 run_bagel_2 <= 0
 demand_bagel_3: keep_bagel_2 + make_bagel_3 - keep_bagel_3 = 0
 set_up_bagel_3: make_bagel_3 - 814 run_bagel_3 <= 0
 demand_bagel_4: keep_bagel_3 + make_bagel_4 - keep_bagel_4 = 95
 set_up_bagel_4: make_bagel_4 - 814 run_bagel_4 <= 0
 demand_bagel_5: keep_bagel_4 + make_bagel_5 - keep_bagel_5 = 79
 set_up_bagel_5: make_bagel_5 - 719 run_bagel_5 <= 0
 demand_bagel_6: keep_bagel_5 + make_bagel_6 - keep_bagel_6 = 104
 set_up_bagel_6: make_bagel_6 - 640 run_bagel_6 <= 0
 demand_bagel_7: keep_bagel_6 + make_bagel_7 - keep_bagel_7 = 58
 set_up_bagel_7: make_bagel_7 - 536 run_bagel_7 <= 0
 demand_bagel_8: keep_bagel_7 + make_bagel_8 - keep_bagel_8 = 34
 set_up_bagel_8: make_bagel_8 - 478 run_bagel_8 <= 0
 demand_bagel_9: keep_bagel_8 + make_bagel_9 - keep_bagel_9 = 82
 set_up_bagel_9: make_bagel_9 - 444 run_bagel_9 <= 0
 demand_bagel_10: keep_bagel_9 + make_bagel_10 - keep_bagel_10 = 107
 set_up_bagel_10: make_bagel_10 - 362 run_bagel_10 <= 0
 demand_bagel_11: keep_bagel_10 + make_bagel_11 - keep_bagel_11 = 59
 set_up_bagel_11: make_bagel_11 - 255 run_bagel_11 <= 0
 demand_bagel_12: keep_bagel_11 + make_bagel_12 - keep_bagel_12 = 59
 set_up_bagel_12: make_bagel_12 - 196 run_bagel_12 <= 0
 demand_bagel_13: keep_bagel_12 + make_bagel_13 - keep_bagel_13 = 99
 set_up_bagel_13: make_bagel_13 - 137 run_bagel_13 <= 0
 demand_bagel_14: keep_bagel_13 + make_bagel_14 - keep_bagel_14 = 38
 set_up_bagel_14: make_bagel_14 - 38 run_bagel_14 <= 0
 demand_brioche_1: make_brioche_1 - keep_brioche_1 = 0
 set_up_brioche_1: make_brioche_1 - 660 run_brioche_1 <= 0
 demand_brioche_2: keep_brioche_1 + make_brioche_2 - keep_brioche_2 = 76
 set_up_brioche_2: make_brioche_2 - 660 run_brioche_2 <= 0
 demand_brioche_3: keep_brioche_2 + make_brioche_3 - keep_brioche_3 = 45
 set_up_brioche_3: make_brioche_3 - 584 run_brioche_3 <= 0
 demand_brioche_4: keep_brioche_3 + make_brioche_4 - keep_brioche_4 = 0
 set_up_brioche_4: make_brioche_4 - 539 run_brioche_4 <= 0
 demand_brioche_5: keep_brioche_4 + make_brioche_5 - keep_brioche_5 = 116
 set_up_brioche_5: make_brioche_5 - 539 run_brioche_5 <= 0
 demand_brioche_6: keep_brioche_5 + make_brioche_6 - keep_brioche_6 = 0
 set_up_brioche_6: make_brioche_6 - 423 run_brioche_6 <= 0
 demand_brioche_7: keep_brioche_6 + make_brioche_7 - keep_brioche_7 = 80
 set_up_brioche_7: make_brioche_7 - 423 run_brioche_7 <= 0
 demand_brioche_8: keep_brioche_7 + make_brioche_8 - keep_brioche_8 = 98
 set_up_brioche_8: make_brioche_8 - 343 run_brioche_8 <= 0
 demand_brioche_9: keep_brioche_8 + make_brioche_9 - keep_brioche_9 = 73
 set_up_brioche_9: make_brioche_9 - 245 run_brioche_9 <= 0
 demand_brioche_10: keep_brioche_9 + make_brioche_10 - keep_brioche_10 = 56
 set_up_brioche_10: make_brioche_10 - 172 run_brioche_10 <= 0
 demand_brioche_11: keep_brioche_10 + make_brioche_11 - keep_brioche_11 = 0
 set_up_brioche_11: make_brioche_11 - 116 run_brioche_11 <= 0
 demand_brioche_12: keep_brioche_11 + make_brioche_12 - keep_brioche_12 = 41
 set_up_brioche_12: make_brioche_12 - 116 run_brioche_12 <= 0
 demand_brioche_13: keep_brioche_12 + make_brioche_13 - keep_brioche_13 = 26
 set_up_brioche_13: make_brioche_13 - 75 run_brioche_13 <= 0
 demand_brioche_14: keep_brioche_13 + make_brioche_14 - keep_brioche_14 = 49
 set_up_brioche_14: make_brioche_14 - 49 run_brioche_14 <= 0
 demand_pretzel_1: make_pretzel_1 - keep_pretzel_1 = 0
 set_up_pretzel_1: make_pretzel_1 - 961 run_pretzel_1 <= 0
 demand_pretzel_2: keep_pretzel_1 + make_pretzel_2 - keep_pretzel_2 = 116
 set_up_pretzel_2: make_pretzel_2 - 961 run_pretzel_2 <= 0
 demand_pretzel_3: keep_pretzel_2 + make_pretzel_3 - keep_pretzel_3 = 94
 set_up_pretzel_3: make_pretzel_3 - 845 run_pretzel_3 <= 0
 demand_pretzel_4: keep_pretzel_3 + make_pretzel_4 - keep_pretzel_4 = 74
 set_up_pretzel_4: make_pretzel_4 - 751 run_pretzel_4 <= 0
 demand_pretzel_5: keep_pretzel_4 + make_pretzel_5 - keep_pretzel_5 = 49
 set_up_pretzel_5: make_pretzel_5 - 677 run_pretzel_5 <= 0
 demand_pretzel_6: keep_pretzel_5 + make_pretzel_6 - keep_pretzel_6 = 87
 set_up_pretzel_6: make_pretzel_6 - 628 run_pretzel_6 <= 0
 demand_pretzel_7: keep_pretzel_6 + make_pretzel_7 - keep_pretzel_7 = 28
 set_up_pretzel_7: make_pretzel_7 - 541 run_pretzel_7 <= 0
 demand_pretzel_8: keep_pretzel_7 + make_pretzel_8 - keep_pretzel_8 = 86
 set_up_pretzel_8: make_pretzel_8 - 513 run_pretzel_8 <= 0
 demand_pretzel_9: keep_pretzel_8 + make_pretzel_9 - keep_pretzel_9 = 50
 set_up_pretzel_9: make_pretzel_9 - 427 run_pretzel_9 <= 0
 demand_pretzel_10: keep_pretzel_9 + make_pretzel_10 - keep_pretzel_10 = 75
 set_up_pretzel_10: make_pretzel_10 - 377 run_pretzel_10 <= 0
 demand_pretzel_11: keep_pretzel_10 + make_pretzel_11 - keep_pretzel_11 = 81
 set_up_pretzel_11: make_pretzel_11 - 302 run_pretzel_11 <= 0
 demand_pretzel_12: keep_pretzel_11 + make_pretzel_12 - keep_pretzel_12 = 32
 set_up_pretzel_12: make_pretzel_12 - 221 run_pretzel_12 <= 0
 demand_pretzel_13: keep_pretzel_12 + make_pretzel_13 - keep_pretzel_13 = 92
 set_up_pretzel_13: make_pretzel_13 - 189 run_pretzel_13 <= 0
 demand_pretzel_14: keep_pretzel_13 + make_pretzel_14 - keep_pretzel_14 = 97
 set_up_pretzel_14: make_pretzel_14 - 97 run_pretzel_14 <= 0
 demand_scone_1: make_scone_1 - keep_scone_1 = 0
 set_up_scone_1: make_scone_1 - 791 run_scone_1 <= 0
 demand_scone_2: keep_scone_1 + make_scone_2 - keep_scone_2 = 72
 set_up_scone_2: make_scone_2 - 791 run_scone_2 <= 0
 demand_scone_3: keep_scone_2 + make_scone_3 - keep_scone_3 = 88
 set_up_scone_3: make_scone_3 - 719 run_scone_3 <= 0
 demand_scone_4: keep_scone_3 + make_scone_4 - keep_scone_4 = 0
 set_up_scone_4: make_scone_4 - 631 run_scone_4 <= 0
 demand_scone_5: keep_scone_4 + make_scone_5 - keep_scone_5 = 28
 set_up_scone_5: make_scone_5 - 631 run_scone_5 <= 0
 demand_scone_6: keep_scone_5 + make_scone_6 - keep_scone_6 = 59
 set_up_scone_6: make_scone_6 - 603 run_scone_6 <= 0
 demand_scone_7: keep_scone_6 + make_scone_7 - keep_scone_7 = 69
 set_up_scone_7: make_scone_7 - 544 run_scone_7 <= 0
 demand_scone_8: keep_scone_7 + make_scone_8 - keep_scone_8 = 68
 set_up_scone_8: make_scone_8 - 475 run_scone_8 <= 0
 demand_scone_9: keep_scone_8 + make_scone_9 - keep_scone_9 = 27
 set_up_scone_9: make_scone_9 - 407 run_scone_9 <= 0
 demand_scone_10: keep_scone_9 + make_scone_10 - keep_scone_10 = 112
 set_up_scone_10: make_scone_10 - 380 run_scone_10 <= 0
 demand_scone_11: keep_scone_10 + make_scone_11 - keep_scone_11 = 20
 set_up_scone_11: make_scone_11 - 268 run_scone_11 <= 0
 demand_scone_12: keep_scone_11 + make_scone_12 - keep_scone_12 = 114
 set_up_scone_12: make_scone_12 - 248 run_scone_12 <= 0
 demand_scone_13: keep_scone_12 + make_scone_13 - keep_scone_13 = 33
 set_up_scone_13: make_scone_13 - 134 run_scone_13 <= 0
 demand_scone_14: keep_scone_13 + make_scone_14 - keep_scone_14 = 101
 set_up_scone_14: make_scone_14 - 101 run_scone_14 <= 0
 demand_muffin_1: make_muffin_1 - keep_muffin_1 = 0
 set_up_muffin_1: make_muffin_1 - 975 run_muffin_1 <= 0
 demand_muffin_2: keep_muffin_1 + make_muffin_2 - keep_muffin_2 = 68
 set_up_muffin_2: make_muffin_2 - 975 run_muffin_2 <= 0
 demand_muffin_3: keep_muffin_2 + make_muffin_3 - keep_muffin_3 = 68
 set_up_muffin_3: make_muffin_3 - 907 run_muffin_3 <= 0
 demand_muffin_4: keep_muffin_3 + make_muffin_4 - keep_muffin_4 = 77
 set_up_muffin_4: make_muffin_4 - 839 run_muffin_4 <= 0
 demand_muffin_5: keep_muffin_4 + make_muffin_5 - keep_muffin_5 = 36
 set_up_muffin_5: make_muffin_5 - 762 run_muffin_5 <= 0
 demand_muffin_6: keep_muffin_5 + make_muffin_6 - keep_muffin_6 = 78
 set_up_muffin_6: make_muffin_6 - 726 run_muffin_6 <= 0
 demand_muffin_7: keep_muffin_6 + make_muffin_7 - keep_muffin_7 = 113
 set_up_muffin_7: make_muffin_7 - 648 run_muffin_7 <= 0
 demand_muffin_8: keep_muffin_7 + make_muffin_8 - keep_muffin_8 = 58
 set_up_muffin_8: make_muffin_8 - 535 run_muffin_8 <= 0
 demand_muffin_9: keep_muffin_8 + make_muffin_9 - keep_muffin_9 = 30
 set_up_muffin_9: make_muffin_9 - 477 run_muffin_9 <= 0
 demand_muffin_10: keep_muffin_9 + make_muffin_10 - keep_muffin_10 = 36
 set_up_muffin_10: make_muffin_10 - 447 run_muffin_10 <= 0
 demand_muffin_11: keep_muffin_10 + make_muffin_11 - keep_muffin_11 = 108
 set_up_muffin_11: make_muffin_11 - 411 run_muffin_11 <= 0
 demand_muffin_12: keep_muffin_11 + make_muffin_12 - keep_muffin_12 = 86
 set_up_muffin_12: make_muffin_12 - 303 run_muffin_12 <= 0
 demand_muffin_13: keep_muffin_12 + make_muffin_13 - keep_muffin_13 = 104
 set_up_muffin_13: make_muffin_13 - 217 run_muffin_13 <= 0
 demand_muffin_14: keep_muffin_13 + make_muffin_14 - keep_muffin_14 = 113
 set_up_muffin_14: make_muffin_14 - 113 run_muffin_14 <= 0
 demand_waffle_1: make_waffle_1 - keep_waffle_1 = 0
 set_up_waffle_1: make_waffle_1 - 732 run_waffle_1 <= 0
 demand_waffle_2: keep_waffle_1 + make_waffle_2 - keep_waffle_2 = 47
 set_up_waffle_2: make_waffle_2 - 732 run_waffle_2 <= 0
 demand_waffle_3: keep_waffle_2 + make_waffle_3 - keep_waffle_3 = 0
 set_up_waffle_3: make_waffle_3 - 685 run_waffle_3 <= 0
 demand_waffle_4: keep_waffle_3 + make_waffle_4 - keep_waffle_4 = 73
 set_up_waffle_4: make_waffle_4 - 685 run_waffle_4 <= 0
 demand_waffle_5: keep_waffle_4 + make_waffle_5 - keep_waffle_5 = 99
 set_up_waffle_5: make_waffle_5 - 612 run_waffle_5 <= 0
 demand_waffle_6: keep_waffle_5 + make_waffle_6 - keep_waffle_6 = 0
 set_up_waffle_6: make_waffle_6 - 513 run_waffle_6 <= 0
 demand_waffle_7: keep_waffle_6 + make_waffle_7 - keep_waffle_7 = 112
 set_up_waffle_7: make_waffle_7 - 513 run_waffle_7 <= 0
 demand_waffle_8: keep_waffle_7 + make_waffle_8 - keep_waffle_8 = 119
 set_up_waffle_8: make_waffle_8 - 401 run_waffle_8 <= 0
 demand_waffle_9: keep_waffle_8 + make_waffle_9 - keep_waffle_9 = 29
 set_up_waffle_9: make_waffle_9 - 282 run_waffle_9 <= 0
 demand_waffle_10: keep_waffle_9 + make_waffle_10 - keep_waffle_10 = 108
 set_up_waffle_10: make_waffle_10 - 253 run_waffle_10 <= 0
 demand_waffle_11: keep_waffle_10 + make_waffle_11 - keep_waffle_11 = 22
 set_up_waffle_11: make_waffle_11 - 145 run_waffle_11 <= 0
 demand_waffle_12: keep_waffle_11 + make_waffle_12 - keep_waffle_12 = 0
 set_up_waffle_12: make_waffle_12 - 123 run_waffle_12 <= 0
 demand_waffle_13: keep_waffle_12 + make_waffle_13 - keep_waffle_13 = 50
 set_up_waffle_13: make_waffle_13 - 123 run_waffle_13 <= 0
 demand_waffle_14: keep_waffle_13 + make_waffle_14 - keep_waffle_14 = 73
 set_up_waffle_14: make_waffle_14 - 73 run_waffle_14 <= 0
 demand_donut_1: make_donut_1 - keep_donut_1 = 0
 set_up_donut_1: make_donut_1 - 783 run_donut_1 <= 0
 demand_donut_2: keep_donut_1 + make_donut_2 - keep_donut_2 = 61
 set_up_donut_2: make_donut_2 - 783 run_donut_2 <= 0
 demand_donut_3: keep_donut_2 + make_donut_3 - keep_donut_3 = 32
 set_up_donut_3: make_donut_3 - 722 run_donut_3 <= 0
 demand_donut_4: keep_donut_3 + make_donut_4 - keep_donut_4 = 86
 set_up_donut_4: make_donut_4 - 690 run_donut_4 <= 0
 demand_donut_5: keep_donut_4 + make_donut_5 - keep_donut_5 = 118
 set_up_donut_5: make_donut_5 - 604 run_donut_5 <= 0
 demand_donut_6: keep_donut_5 + make_donut_6 - keep_donut_6 = 90
 set_up_donut_6: make_donut_6 - 486 run_donut_6 <= 0
 demand_donut_7: keep_donut_6 + make_donut_7 - keep_donut_7 = 64
 set_up_donut_7: make_donut_7 - 396 run_donut_7 <= 0
 demand_donut_8: keep_donut_7 + make_donut_8 - keep_donut_8 = 96
 set_up_donut_8: make_donut_8 - 332 run_donut_8 <= 0
 demand_donut_9: keep_donut_8 + make_donut_9 - keep_donut_9 = 48
 set_up_donut_9: make_donut_9 - 236 run_donut_9 <= 0
 demand_donut_10: keep_donut_9 + make_donut_10 - keep_donut_10 = 71
 set_up_donut_10: make_donut_10 - 188 run_donut_10 <= 0
 demand_donut_11: keep_donut_10 + make_donut_11 - keep_donut_11 = 30
 set_up_donut_11: make_donut_11 - 117 run_donut_11 <= 0
 demand_donut_12: keep_donut_11 + make_donut_12 - keep_donut_12 = 0
 set_up_donut_12: make_donut_12 - 87 run_donut_12 <= 0
 demand_donut_13: keep_donut_12 + make_donut_13 - keep_donut_13 = 67
 set_up_donut_13: make_donut_13 - 87 run_donut_13 <= 0
 demand_donut_14: keep_donut_13 + make_donut_14 - keep_donut_14 = 20
 set_up_donut_14: make_donut_14 - 20 run_donut_14 <= 0
 demand_pita_1: make_pita_1 - keep_pita_1 = 0
 set_up_pita_1: make_pita_1 - 975 run_pita_1 <= 0
 demand_pita_2: keep_pita_1 + make_pita_2 - keep_pita_2 = 88
 set_up_pita_2: make_pita_2 - 975 run_pita_2 <= 0
 demand_pita_3: keep_pita_2 + make_pita_3 - keep_pita_3 = 103
 set_up_pita_3: make_pita_3 - 887 run_pita_3 <= 0
 demand_pita_4: keep_pita_3 + make_pita_4 - keep_pita_4 = 107
 set_up_pita_4: make_pita_4 - 784 run_pita_4 <= 0
 demand_pita_5: keep_pita_4 + make_pita_5 - keep_pita_5 = 37
 set_up_pita_5: make_pita_5 - 677 run_pita_5 <= 0
 demand_pita_6: keep_pita_5 + make_pita_6 - keep_pita_6 = 76
 set_up_pita_6: make_pita_6 - 640 run_pita_6 <= 0
 demand_pita_7: keep_pita_6 + make_pita_7 - keep_pita_7 = 71
 set_up_pita_7: make_pita_7 - 564 run_pita_7 <= 0
 demand_pita_8: keep_pita_7 + make_pita_8 - keep_pita_8 = 86
 set_up_pita_8: make_pita_8 - 493 run_pita_8 <= 0
 demand_pita_9: keep_pita_8 + make_pita_9 - keep_pita_9 = 79
 set_up_pita_9: make_pita_9 - 407 run_pita_9 <= 0
 demand_pita_10: keep_pita_9 + make_pita_10 - keep_pita_10 = 68
 set_up_pita_10: make_pita_10 - 328 run_pita_10 <= 0
 demand_pita_11: keep_pita_10 + make_pita_11 - keep_pita_11 = 67
 set_up_pita_11: make_pita_11 - 260 run_pita_11 <= 0
 demand_pita_12: keep_pita_11 + make_pita_12 - keep_pita_12 = 105
 set_up_pita_12: make_pita_12 - 193 run_pita_12 <= 0
 demand_pita_13: keep_pita_12 + make_pita_13 - keep_pita_13 = 29
 set_up_pita_13: make_pita_13 - 88 run_pita_13 <= 0
 demand_pita_14: keep_pita_13 + make_pita_14 - keep_pita_14 = 59
 set_up_pita_14: make_pita_14 - 59 run_pita_14 <= 0
 demand_naan_1: make_naan_1 - keep_naan_1 = 0
 set_up_naan_1: make_naan_1 - 751 run_naan_1 <= 0
 demand_naan_2: keep_naan_1 + make_naan_2 - keep_naan_2 = 0
 set_up_naan_2: make_naan_2 - 751 run_naan_2 <= 0
 demand_naan_3: keep_naan_2 + make_naan_3 - keep_naan_3 = 31
 set_up_naan_3: make_naan_3 - 751 run_naan_3 <= 0
 demand_naan_4: keep_naan_3 + make_naan_4 - keep_naan_4 = 116
 set_up_naan_4: make_naan_4 - 720 run_naan_4 <= 0
 demand_naan_5: keep_naan_4 + make_naan_5 - keep_naan_5 = 23
 set_up_naan_5: make_naan_5 - 604 run_naan_5 <= 0
 demand_naan_6: keep_naan_5 + make_naan_6 - keep_naan_6 = 109
 set_up_naan_6: make_naan_6 - 581 run_naan_6 <= 0
 demand_naan_7: keep_naan_6 + make_naan_7 - keep_naan_7 = 48
 set_up_naan_7: make_naan_7 - 472 run_naan_7 <= 0
 demand_naan_8: keep_naan_7 + make_naan_8 - keep_naan_8 = 58
 set_up_naan_8: make_naan_8 - 424 run_naan_8 <= 0
 demand_naan_9: keep_naan_8 + make_naan_9 - keep_naan_9 = 63
 set_up_naan_9: make_naan_9 - 366 run_naan_9 <= 0
 demand_naan_10: keep_naan_9 + make_naan_10 - keep_naan_10 = 68
 set_up_naan_10: make_naan_10 - 303 run_naan_10 <= 0
 demand_naan_11: keep_naan_10 + make_naan_11 - keep_naan_11 = 74
 set_up_naan_11: make_naan_11 - 235 run_naan_11 <= 0
 demand_naan_12: keep_naan_11 + make_naan_12 - keep_naan_12 = 21
 set_up_naan_12: make_naan_12 - 161 run_naan_12 <= 0
 demand_naan_13: keep_naan_12 + make_naan_13 - keep_naan_13 = 77
 set_up_naan_13: make_naan_13 - 140 run_naan_13 <= 0
 demand_naan_14: keep_naan_13 + make_naan_14 - keep_naan_14 = 63
 set_up_naan_14: make_naan_14 - 63 run_naan_14 <= 0
 demand_baguette_1: make_baguette_1 - keep_baguette_1 = 0
 set_up_baguette_1: make_baguette_1 - 999 run_baguette_1 <= 0
 demand_baguette_2: keep_baguette_1 + make_baguette_2 - keep_baguette_2 = 108
 set_up_baguette_2: make_baguette_2 - 999 run_baguette_2 <= 0
 demand_baguette_3: keep_baguette_2 + make_baguette_3 - keep_baguette_3 = 52
 set_up_baguette_3: make_baguette_3 - 891 run_baguette_3 <= 0
 demand_baguette_4: keep_baguette_3 + make_baguette_4 - keep_baguette_4 = 0
 set_up_baguette_4: make_baguette_4 - 839 run_baguette_4 <= 0
 demand_baguette_5: keep_baguette_4 + make_baguette_5 - keep_baguette_5 = 117
 set_up_baguette_5: make_baguette_5 - 839 run_baguette_5 <= 0
 demand_baguette_6: keep_baguette_5 + make_baguette_6 - keep_baguette_6 = 108
 set_up_baguette_6: make_baguette_6 - 722 run_baguette_6 <= 0
 demand_baguette_7: keep_baguette_6 + make_baguette_7 - keep_baguette_7 = 40
 set_up_baguette_7: make_baguette_7 - 614 run_baguette_7 <= 0
 demand_baguette_8: keep_baguette_7 + make_baguette_8 - keep_baguette_8 = 109
 set_up_baguette_8: make_baguette_8 - 574 run_baguette_8 <= 0
 demand_baguette_9: keep_baguette_8 + make_baguette_9 - keep_baguette_9 = 75
 set_up_baguette_9: make_baguette_9 - 465 run_baguette_9 <= 0
 demand_baguette_10: keep_baguette_9 + make_baguette_10 - keep_baguette_10 = 91
 set_up_baguette_10: make_baguette_10 - 390 run_baguette_10 <= 0
 demand_baguette_11: keep_baguette_10 + make_baguette_11 - keep_baguette_11 = 34
 set_up_baguette_11: make_baguette_11 - 299 run_baguette_11 <= 0
 demand_baguette_12: keep_baguette_11 + make_baguette_12 - keep_baguette_12 = 83
 set_up_baguette_12: make_baguette_12 - 265 run_baguette_12 <= 0
 demand_baguette_13: keep_baguette_12 + make_baguette_13 - keep_baguette_13 = 97
 set_up_baguette_13: make_baguette_13 - 182 run_baguette_13 <= 0
 demand_baguette_14: keep_baguette_13 + make_baguette_14 - keep_baguette_14 = 85
 set_up_baguette_14: make_baguette_14 - 85 run_baguette_14 <= 0
 demand_ciabatta_1: make_ciabatta_1 - keep_ciabatta_1 = 0
 set_up_ciabatta_1: make_ciabatta_1 - 666 run_ciabatta_1 <= 0
 demand_ciabatta_2: keep_ciabatta_1 + make_ciabatta_2 - keep_ciabatta_2 = 71
 set_up_ciabatta_2: make_ciabatta_2 - 666 run_ciabatta_2 <= 0
 demand_ciabatta_3: keep_ciabatta_2 + make_ciabatta_3 - keep_ciabatta_3 = 46
 set_up_ciabatta_3: make_ciabatta_3 - 595 run_ciabatta_3 <= 0
 demand_ciabatta_4: keep_ciabatta_3 + make_ciabatta_4 - keep_ciabatta_4 = 112
 set_up_ciabatta_4: make_ciabatta_4 - 549 run_ciabatta_4 <= 0
 demand_ciabatta_5: keep_ciabatta_4 + make_ciabatta_5 - keep_ciabatta_5 = 0
 set_up_ciabatta_5: make_ciabatta_5 - 437 run_ciabatta_5 <= 0
 demand_ciabatta_6: keep_ciabatta_5 + make_ciabatta_6 - keep_ciabatta_6 = 0
 set_up_ciabatta_6: make_ciabatta_6 - 437 run_ciabatta_6 <= 0
 demand_ciabatta_7: keep_ciabatta_6 + make_ciabatta_7 - keep_ciabatta_7 = 104
 set_up_ciabatta_7: make_ciabatta_7 - 437 run_ciabatta_7 <= 0
 demand_ciabatta_8: keep_ciabatta_7 + make_ciabatta_8 - keep_ciabatta_8 = 43
 set_up_ciabatta_8: make_ciabatta_8 - 333 run_ciabatta_8 <= 0
 demand_ciabatta_9: keep_ciabatta_8 + make_ciabatta_9 - keep_ciabatta_9 = 86
 set_up_ciabatta_9: make_ciabatta_9 - 290 run_ciabatta_9 <= 0
 demand_ciabatta_10: keep_ciabatta_9 + make_ciabatta_10 - keep_ciabatta_10 = 80
 set_up_ciabatta_10: make_ciabatta_10 - 204 run_ciabatta_10 <= 0
 demand_ciabatta_11: keep_ciabatta_10 + make_ciabatta_11 - keep_ciabatta_11 = 0
 set_up_ciabatta_11: make_ciabatta_11 - 124 run_ciabatta_11 <= 0
 demand_ciabatta_12: keep_ciabatta_11 + make_ciabatta_12 - keep_ciabatta_12 = 40
 set_up_ciabatta_12: make_ciabatta_12 - 124 run_ciabatta_12 <= 0
 demand_ciabatta_13: keep_ciabatta_12 + make_ciabatta_13 - keep_ciabatta_13 = 84
 set_up_ciabatta_13: make_ciabatta_13 - 84 run_ciabatta_13 <= 0
 demand_ciabatta_14: keep_ciabatta_13 + make_ciabatta_14 - keep_ciabatta_14 = 0
 set_up_ciabatta_14: make_ciabatta_14 - 1 run_ciabatta_14 <= 0
 demand_focaccia_1: make_focaccia_1 - keep_focaccia_1 = 0
 set_up_focaccia_1: make_focaccia_1 - 773 run_focaccia_1 <= 0
 demand_focaccia_2: keep_focaccia_1 + make_focaccia_2 - keep_focaccia_2 = 69
 set_up_focaccia_2: make_focaccia_2 - 773 run_focaccia_2 <= 0
 demand_focaccia_3: keep_focaccia_2 + make_focaccia_3 - keep_focaccia_3 = 25
 set_up_focaccia_3: make_focaccia_3 - 704 run_focaccia_3 <= 0
 demand_focaccia_4: keep_focaccia_3 + make_focaccia_4 - keep_focaccia_4 = 0
 set_up_focaccia_4: make_focaccia_4 - 679 run_focaccia_4 <= 0
 demand_focaccia_5: keep_focaccia_4 + make_focaccia_5 - keep_focaccia_5 = 35
 set_up_focaccia_5: make_focaccia_5 - 679 run_focaccia_5 <= 0
 demand_focaccia_6: keep_focaccia_5 + make_focaccia_6 - keep_focaccia_6 = 110
 set_up_focaccia_6: make_focaccia_6 - 644 run_focaccia_6 <= 0
 demand_focaccia_7: keep_focaccia_6 + make_focaccia_7 - keep_focaccia_7 = 36
 set_up_focaccia_7: make_focaccia_7 - 534 run_focaccia_7 <= 0
 demand_focaccia_8: keep_focaccia_7 + make_focaccia_8 - keep_focaccia_8 = 52
 set_up_focaccia_8: make_focaccia_8 - 498 run_focaccia_8 <= 0
 demand_focaccia_9: keep_focaccia_8 + make_focaccia_9 - keep_focaccia_9 = 0
 set_up_focaccia_9: make_focaccia_9 - 446 run_focaccia_9 <= 0
 demand_focaccia_10: keep_focaccia_9 + make_focaccia_10 - keep_focaccia_10 = 99
 set_up_focaccia_10: make_focaccia_10 - 446 run_focaccia_10 <= 0
 demand_focaccia_11: keep_focaccia_10 + make_focaccia_11 - keep_focaccia_11 = 90
 set_up_focaccia_11: make_focaccia_11 - 347 run_focaccia_11 <= 0
 demand_focaccia_12: keep_focaccia_11 + make_focaccia_12 - keep_focaccia_12 = 58
 set_up_focaccia_12: make_focaccia_12 - 257 run_focaccia_12 <= 0
 demand_focaccia_13: keep_focaccia_12 + make_focaccia_13 - keep_focaccia_13 = 105
 set_up_focaccia_13: make_focaccia_13 - 199 run_focaccia_13 <= 0
 demand_focaccia_14: keep_focaccia_13 + make_focaccia_14 - keep_focaccia_14 = 94
 set_up_focaccia_14: make_focaccia_14 - 94 run_focaccia_14 <= 0
 demand_crumpet_1: make_crumpet_1 - keep_crumpet_1 = 0
 set_up_crumpet_1: make_crumpet_1 - 977 run_crumpet_1 <= 0
 demand_crumpet_2: keep_crumpet_1 + make_crumpet_2 - keep_crumpet_2 = 106
 set_up_crumpet_2: make_crumpet_2 - 977 run_crumpet_2 <= 0
 demand_crumpet_3: keep_crumpet_2 + make_crumpet_3 - keep_crumpet_3 = 93
 set_up_crumpet_3: make_crumpet_3 - 871 run_crumpet_3 <= 0
 demand_crumpet_4: keep_crumpet_3 + make_crumpet_4 - keep_crumpet_4 = 97
 set_up_crumpet_4: make_crumpet_4 - 778 run_crumpet_4 <= 0
 demand_crumpet_5: keep_crumpet_4 + make_crumpet_5 - keep_crumpet_5 = 44
 set_up_crumpet_5: make_crumpet_5 - 681 run_crumpet_5 <= 0
 demand_crumpet_6: keep_crumpet_5 + make_crumpet_6 - keep_crumpet_6 = 74
 set_up_crumpet_6: make_crumpet_6 - 637 run_crumpet_6 <= 0
 demand_crumpet_7: keep_crumpet_6 + make_crumpet_7 - keep_crumpet_7 = 88
 set_up_crumpet_7: make_crumpet_7 - 563 run_crumpet_7 <= 0
 demand_crumpet_8: keep_crumpet_7 + make_crumpet_8 - keep_crumpet_8 = 119
 set_up_crumpet_8: make_crumpet_8 - 475 run_crumpet_8 <= 0
 demand_crumpet_9: keep_crumpet_8 + make_crumpet_9 - keep_crumpet_9 = 35
 set_up_crumpet_9: make_crumpet_9 - 356 run_crumpet_9 <= 0
 demand_crumpet_10: keep_crumpet_9 + make_crumpet_10 - keep_crumpet_10 = 108
 set_up_crumpet_10: make_crumpet_10 - 321 run_crumpet_10 <= 0
 demand_crumpet_11: keep_crumpet_10 + make_crumpet_11 - keep_crumpet_11 = 92
 set_up_crumpet_11: make_crumpet_11 - 213 run_crumpet_11 <= 0
 demand_crumpet_12: keep_crumpet_11 + make_crumpet_12 - keep_crumpet_12 = 59
 set_up_crumpet_12: make_crumpet_12 - 121 run_crumpet_12 <= 0
 demand_crumpet_13: keep_crumpet_12 + make_crumpet_13 - keep_crumpet_13 = 0
 set_up_crumpet_13: make_crumpet_13 - 62 run_crumpet_13 <= 0
 demand_crumpet_14: keep_crumpet_13 + make_crumpet_14 - keep_crumpet_14 = 62
 set_up_crumpet_14: make_crumpet_14 - 62 run_crumpet_14 <= 0
 demand_biscotti_1: make_biscotti_1 - keep_biscotti_1 = 0
 set_up_biscotti_1: make_biscotti_1 - 907 run_biscotti_1 <= 0
 demand_biscotti_2: keep_biscotti_1 + make_biscotti_2 - keep_biscotti_2 = 0
 set_up_biscotti_2: make_biscotti_2 - 907 run_biscotti_2 <= 0
 demand_biscotti_3: keep_biscotti_2 + make_biscotti_3 - keep_biscotti_3 = 71
 set_up_biscotti_3: make_biscotti_3 - 907 run_biscotti_3 <= 0
 demand_biscotti_4: keep_biscotti_3 + make_biscotti_4 - keep_biscotti_4 = 53
 set_up_biscotti_4: make_biscotti_4 - 836 run_biscotti_4 <= 0
 demand_biscotti_5: keep_biscotti_4 + make_biscotti_5 - keep_biscotti_5 = 117
 set_up_biscotti_5: make_biscotti_5 - 783 run_biscotti_5 <= 0
 demand_biscotti_6: keep_biscotti_5 + make_biscotti_6 - keep_biscotti_6 = 64
 set_up_biscotti_6: make_biscotti_6 - 666 run_biscotti_6 <= 0
 demand_biscotti_7: keep_biscotti_6 + make_biscotti_7 - keep_biscotti_7 = 49
 set_up_biscotti_7: make_biscotti_7 - 602 run_biscotti_7 <= 0
 demand_biscotti_8: keep_biscotti_7 + make_biscotti_8 - keep_biscotti_8 = 100
 set_up_biscotti_8: make_biscotti_8 - 553 run_biscotti_8 <= 0
 demand_biscotti_9: keep_biscotti_8 + make_biscotti_9 - keep_biscotti_9 = 83
 set_up_biscotti_9: make_biscotti_9 - 453 run_biscotti_9 <= 0
 demand_biscotti_10: keep_biscotti_9 + make_biscotti_10 - keep_biscotti_10 = 81
 set_up_biscotti_10: make_biscotti_10 - 370 run_biscotti_10 <= 0
 demand_biscotti_11: keep_biscotti_10 + make_biscotti_11 - keep_biscotti_11 = 88
 set_up_biscotti_11: make_biscotti_11 - 289 run_biscotti_11 <= 0
 demand_biscotti_12: keep_biscotti_11 + make_biscotti_12 - keep_biscotti_12 = 61
 set_up_biscotti_12: make_biscotti_12 - 201 run_biscotti_12 <= 0
 demand_biscotti_13: keep_biscotti_12 + make_biscotti_13 - keep_biscotti_13 = 55
 set_up_biscotti_13: make_biscotti_13 - 140 run_biscotti_13 <= 0
 demand_biscotti_14: keep_biscotti_13 + make_biscotti_14 - keep_biscotti_14 = 85
 set_up_biscotti_14: make_biscotti_14 - 85 run_biscotti_14 <= 0
Binary
 run_rye_1 run_rye_2 run_rye_3 run_rye_4 run_rye_5 run_rye_6 run_rye_7 run_rye_8 run_rye_9
 run_rye_10 run_rye_11 run_rye_12 run_rye_13 run_rye_14 run_spelt_1 run_spelt_2 run_spelt_3
 run_spelt_4 run_spelt_5 run_spelt_6 run_spelt_7 run_spelt_8 run_spelt_9 run_spelt_10 run_spelt_11
 run_spelt_12 run_spelt_13 run_spelt_14 run_bagel_1 run_bagel_2 run_bagel_3 run_bagel_4
 run_bagel_5 run_bagel_6 run_bagel_7 run_bagel_8 run_bagel_9 run_bagel_10 run_bagel_11
 run_bagel_12 run_bagel_13 run_bagel_14 run_brioche_1 run_brioche_2 run_brioche_3 run_brioche_4
 run_brioche_5 run_brioche_6 run_brioche_7 run_brioche_8 run_brioche_9 run_brioche_10
 run_brioche_11 run_brioche_12 run_brioche_13 run_brioche_14 run_pretzel_1 run_pretzel_2
 run_pretzel_3 run_pretzel_4 run_pretzel_5 run_pretzel_6 run_pretzel_7 run_pretzel_8 run_pretzel_9
 run_pretzel_10 run_pretzel_11 run_pretzel_12 run_pretzel_13 run_pretzel_14 run_scone_1
 run_scone_2 run_scone_3 run_scone_4 run_scone_5 run_scone_6 run_scone_7 run_scone_8 run_scone_9
 run_scone_10 run_scone_11 run_scone_12 run_scone_13 run_scone_14 run_muffin_1 run_muffin_2
 run_muffin_3 run_muffin_4 run_muffin_5 run_muffin_6 run_muffin_7 run_muffin_8 run_muffin_9
 run_muffin_10 run_muffin_11 run_muffin_12 run_muffin_13 run_muffin_14 run_waffle_1 run_waffle_2
 run_waffle_3 run_waffle_4 run_waffle_5 run_waffle_6 run_waffle_7 run_waffle_8 run_waffle_9
 run_waffle_10 run_waffle_11 run_waffle_12 run_waffle_13 run_waffle_14 run_donut_1 run_donut_2
 run_donut_3 run_donut_4 run_donut_5 run_donut_6 run_donut_7 run_donut_8 run_donut_9 run_donut_10
 run_donut_11 run_donut_12 run_donut_13 run_donut_14 run_pita_1 run_pita_2 run_pita_3 run_pita_4
 run_pita_5 run_pita_6 run_pita_7 run_pita_8 run_pita_9 run_pita_10 run_pita_11 run_pita_12
 run_pita_13 run_pita_14 run_naan_1 run_naan_2 run_naan_3 run_naan_4 run_naan_5 run_naan_6
 run_naan_7 run_naan_8 run_naan_9 run_naan_10 run_naan_11 run_naan_12 run_naan_13 run_naan_14
 run_baguette_1 run_baguette_2 run_baguette_3 run_baguette_4 run_baguette_5 run_baguette_6
 run_baguette_7 run_baguette_8 run_baguette_9 run_baguette_10 run_baguette_11 run_baguette_12
 run_baguette_13 run_baguette_14 run_ciabatta_1 run_ciabatta_2 run_ciabatta_3 run_ciabatta_4
 run_ciabatta_5 run_ciabatta_6 run_ciabatta_7 run_ciabatta_8 run_ciabatta_9 run_ciabatta_10
 run_ciabatta_11 run_ciabatta_12 run_ciabatta_13 run_ciabatta_14 run_focaccia_1 run_focaccia_2
 run_focaccia_3 run_focaccia_4 run_focaccia_5 run_focaccia_6 run_focaccia_7 run_focaccia_8
 run_focaccia_9 run_focaccia_10 run_focaccia_11 run_focaccia_12 run_focaccia_13 run_focaccia_14
 run_crumpet_1 run_crumpet_2 run_crumpet_3 run_crumpet_4 run_crumpet_5 run_crumpet_6 run_crumpet_7
 run_crumpet_8 run_crumpet_9 run_crumpet_10 run_crumpet_11 run_crumpet_12 run_crumpet_13
 run_crumpet_14 run_biscotti_1 run_biscotti_2 run_biscotti_3 run_biscotti_4 run_biscotti_5
 run_biscotti_6 run_biscotti_7 run_biscotti_8 run_biscotti_9 run_biscotti_10 run_biscotti_11
 run_biscotti_12 run_biscotti_13 run_biscotti_14
End
