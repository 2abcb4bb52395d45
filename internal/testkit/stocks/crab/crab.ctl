# Block groups
1                  # groups
1                  # blocks in each
2018 2025          # block years
0                  # environmental treatments

# Settings
2010               # first recruitment deviation
2024               # last recruitment deviation
0                  # terminal moult
2                  # phase of recruitment deviations
-2                 # phase of the sex ratio
0.5                # male share
2                  # initial state
1                  # reference cell
1                  # lambda
0                  # stock-recruit curve
1                  # sex-ratio rule
200                # years to equilibrium
5                  # phase of random walks
1990               # ramp starts
1991               # ramp is whole
2050               # ramp falls
2051               # ramp is gone
0                  # recruit size form
0                  # copy male growth

# Main parameters: initial lower upper prior p1 p2 phase, then block_group block_fn env_link env_var rw rw_block rw_sigma
8 0 20 0 0 0 -1                    0 0 0 0 0 0 0.3             # ln R0
9 0 20 0 0 0 -1                    0 0 0 0 0 0 0.3             # ln Rinit
7.5 2 14 1 7.5 2 1                 0 0 0 0 0 0 0.3             # ln Rbar
85 70 110 1 85 10 3                0 0 0 0 0 0 0.3             # recruit size
1 0.1 5 0 0 0 -3                   0 0 0 0 0 0 0.3             # recruit scale
0 -1 1 0 0 0 -3                    0 0 0 0 0 0 0.3             # female recruit size
0 -1 1 0 0 0 -3                    0 0 0 0 0 0 0.3             # female recruit scale
-0.7 -3 1 0 0 0 -3                 0 0 0 0 0 0 0.3             # ln sigmaR
0.75 0.2 1 3 3 2 -3                0 0 0 0 0 0 0.3             # steepness
0 0 1 0 0 0 -3                     0 0 0 0 0 0 0.3             # rho
7 0 14 1 7 1 2                     0 0 0 0 0 0 0.3             # first males 1
7 0 14 1 7 1 2                     0 0 0 0 0 0 0.3             # first males 2
7 0 14 1 7 1 2                     0 0 0 0 0 0 0.3             # first males 3
7 0 14 1 7 1 2                     0 0 0 0 0 0 0.3             # first males 4
6.5 0 14 1 6.5 1 2                 0 0 0 0 0 0 0.3             # first males 5
6 0 14 1 6 1 2                     0 0 0 0 0 0 0.3             # first males 6
7 0 14 1 7 1 2                     0 0 0 0 0 0 0.3             # first females 1
7 0 14 1 7 1 2                     0 0 0 0 0 0 0.3             # first females 2
7 0 14 1 7 1 2                     0 0 0 0 0 0 0.3             # first females 3
7 0 14 1 7 1 2                     0 0 0 0 0 0 0.3             # first females 4
-20 -21 14 0 0 0 -2                0 0 0 0 0 0 0.3             # first females 5
-20 -21 14 0 0 0 -2                0 0 0 0 0 0 0.3             # first females 6

# Weights, in t a thousand
2                  # weight type
0.378 0.762 1.35 2.19 3.33 4.83                                # male weights
0.434 0.788 1.28 1.93 2.76 3.78                                # female weights
0 0.1 0.7 1 1 1    # mature males
0.2 0.9 1 1 1 1    # mature females
0 0 0 1 1 1        # legal males
0 0 0 0 0 0        # legal females
2 2                # highest recruit class
0                  # functional maturity

# Growth
3 1 0              # male growth
1 -1 0             # female growth
2 0                # male moult
1 0                # female moult
20 10 35 1 20 5 3                  0 0 0 0 0 0 0.3             # alpha
0.02 -0.1 0.1 0 0 0 -3             0 0 0 0 0 0 0.3             # beta
2 0.1 10 0 0 0 -3                  0 0 0 0 0 0 0.3             # growth scale
160 100 220 1 160 20 3             0 0 0 0 0 0 0.3             # moult mu
0.1 0.01 1 0 0 0 -3                0 0 0 0 0 0 0.3             # moult cv
0.4 0   0   0      # females to class 1
0.6 0.6 0   0      # females to class 2
0   0.4 0.8 0      # females to class 3
0   0   0.2 1      # females to class 4

# Natural mortality
0 0 0 0 0 0 0 0 0 0 0 0.3 0                                    # male M options
1 0 0 0 0 0 0 0 0 0 0 0.3 0                                    # female M options
0.2 0.05 0.6 2 0.2 0.15 4                                      # male M
0 -1 1 1 0 0.3 4   # female M offset

# Selectivity: Pots Trawl Survey
0 0 0              # capture by sex
2 2 2              # male capture type
2 2 2              # female capture type
0 0 0              # within
0 0 0              # male capture extras
0 0 0              # female capture extras
1 1 1              # male scale to last
1 1 1              # female scale to last
0 0 0              # male scale to class
0 0 0              # female scale to class
1 0 0              # retention by sex
2 5 5              # male retention type
5 5 5              # female retention type
1 0 0              # male retention flag
0 0 0              # female retention flag
0 0 0              # male retention extras
0 0 0              # female retention extras
0 0 0              # male maximum retention
0 0 0              # female maximum retention
110 70 170 1 110 20 2              0 0 0 0 0 0 0.3             # pot L50
10 2 40 2 10 0.5 2                 0 0 0 0 0 0 0.3             # pot width
100 60 170 0 0 0 -2                0 0 0 0 0 0 0.3             # trawl L50
12 2 40 0 0 0 -2                   0 0 0 0 0 0 0.3             # trawl width
85 50 130 1 85 15 2                0 0 0 0 0 0 0.3             # survey L50
10 2 40 0 0 0 -2                   0 0 0 0 0 0 0.3             # survey width
135 110 160 0 0 0 2                1 0 0 0 0 0 0.3             # retention L50
5 1 20 0 0 0 -2                    0 0 0 0 0 0 0.3             # retention width
135 110 160 0 0 0 2 0                                          # retention L50 from 2018

# Catchability
0 1 1 0 0 0 0 0 0 0.3                                          # q options
0.9 0.2 2 2 0.9 0.1 3                                          # q

# Additional CV
0 0 0 0 0 0 0.3    # additional CV options
0.001 0.00001 1 0 0 0 -4                                       # additional CV

# Fishing mortality
0.3 0.5 1 50 1 1 -12 4 -10 10 -10 10                           # F of Pots
0.02 1 1 50 1 -1 -12 4 -10 10 -10 10                           # F of Trawl
0 0 1 50 -1 -1 -12 4 -10 10 -10 10                             # F of Survey

# Size compositions
1 1 2 2            # likelihood
0 0 0 0            # tail compression
0 0 0 0            # tail threshold
1 2 3 3            # aggregate
1 1 2 2            # kind
1 1 1 1            # size lambda
1 1 1 1            # size emphasis
0 0 0 0            # size q
1 0.1 5 0 0 0 -4   # multiplier 1
1 0.1 5 0 0 0 -4   # multiplier 2
1 0.1 5 0 0 0 -4   # multiplier 3

# Emphasis
1                  # tag emphasis
1 1 1 1            # catch emphasis
1 1 0.5 2          # F penalties of Pots
1 0 0.5 0          # F penalties of Trawl
0 0 0 0            # F penalties of Survey
100 0 0 0 0 0 0 0 0 0 1 1 0                                    # penalties
9999
