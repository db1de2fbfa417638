"""The compiled core: plain machines and plain storage in, flows and levels out.

solver        sweeps down and up the line until the pairs' flows agree
stand_ins     a station as it is seen from one pool, and what that pool does to it
pairs         the two-machine lines of many designs, solved side by side
parts         how a pair that makes parts differs from a flow
acceleration  a leap to where the sweeps are heading
"""
