"""The likelihood method's constants, but for numerical floors. Each is marked with its source.

derived: from the model, or from a convention of statistics
model:   fitted to simulated networks
real:    fitted to real networks; benchmarks/real_networks.py leaves each network out in turn
effort:  bounds the work, and more of it changes little
"""

# Refining
PRIOR_EDGES = 2  # model: the prior on each entry of B is worth so many edges
PRIOR_MEMBERS = 30  # model: added to each community's size, so that none dies out by chance
DAMPING = 0.2  # model: each step keeps this share of the last state, so that beliefs do not swing
SHORTLIST = 6  # effort: a node's exact likelihood is computed in so many communities
SETTLED = 3e-3  # effort: refining ends once a node's probabilities move less, on average
MAX_STEPS, TRIAL_STEPS, FEW_STEPS = 30, 15, 8  # effort: for a final fit, a trial and a ballot

# Searching
STRONG_EVIDENCE = 5  # derived: log odds of about 150 to 1
NODES_PER_NAT = 500  # model: nearly settled fits differ in evidence by 1 for so many nodes
LEAST_DIFFERENCE = 0.15  # model: two communities' edges differ by this share, in some layer
LEAP = 0.05  # model: or by half of it, if parting them raises the evidence by this share
LEAST_MEMBERS = 1.5  # derived: one person is no community
PREFERENCE_GAP = 0.2  # model: a gap in log(f + 0.1) that sets the more private apart
CLEARLY_PLACED = 0.95  # model: at this mean confidence, no community is too faint to find
MOST_EXTRA = 12  # real: a ladder's fit has at most so many communities too many

# Checking
MOST_EXCESS = 3.5  # derived: standard deviations, which chance passes once in 4,000 times
CHECKED_NODES = 256  # effort: triangles cost the cube of this
MOST_EVEN_VARIANCE = 0.1  # real: of activities within communities; the paper's have 0.04
LEAST_MODULARITY = 0.08  # real: below this, communities hardly keep to themselves at all

# Voting and suggesting
LARGE_NODES, CLEAR_GAP = 4096, 1.5  # effort: past both, the Kth eigenvalue settles it, with no vote
MODULARITY_POWER = 2  # real: a partition's score is its gain times its modularity to this power
VOTE_POWER = 5  # real: its vote counts as its score to this power
NOISE_SHARE = 0.9  # model: without structure, probabilities are pulled so far toward even
TIGHTNESS = 0.3  # real: how far a pair's own tightness counts against joining it
# A price of 1 does better on average, but cuts a sparse network too finely.
LIFETIME_WEIGHT, LABEL_PRICE = 0.08, 2  # real: in a level's mark
LEAST_LIFETIME = 0.15  # real: a level that lives no longer than this may be there by chance

# Confidence, which changes no label
NOISE_POWER = 0.25  # real: a person's doubt counts by flipping's share of their noise to this power
STRAY_SHARE = 0.4  # real: unlike the model, this times the root of the mean doubt is put by chance
