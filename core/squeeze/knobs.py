import numpy as np

V = dict(
    w0=1.2,
    w1=0.8,
    decay=0.95,
    aim=0.002,
    floor=0.02,
    bar=1e9,
    far=80,
    near=20,
    kept=2,
    entry=1e9,
    steps=5,
    r0=1.4,
    r1=0.3,
    aim1=1.0,
    faint=0.0,
    faintp=1.0,
    tries=2,
    r2=1.0,
    aim2=0.0,
    stall=0.995,
    hope=1e9,
    damp=0.003,
    gain=0.98,
)
K = dict(
    V,
    poles=6,
    thin=1.0,
    probes=64,
    stepmax=100,
    grp=1.0,
    inner=6,
    coarse=0.002,
    grid=64,
    patience=400,
    step0=0.02,
    step1=0.003,
    polish=0.2,
    small=0.0,
)


def vector():
    return np.array([K[k] for k in V], float)


K.update(
    large=0.5,
    early=0.33,
    pstep=0.0015,
    ppat=100,
    spread=0.25,
    fresh=0.0,
    regrow=1.0,
    binpow=0.0,
    smallsize=0.2,
)
K.update(
    w0=1.08,
    w1=0.3,
    hope=2,
    damp=0.02,
    aim1=0,
    faint=0.12,
    faintp=0.3,
    poles=5,
    inner=3,
    probes=32,
    coarse=0.003,
    grid=56,
    steps=6,
    near=30,
    bar=4,
    entry=6,
    patience=250,
    floor=0.015,
)
K.update(res=20, heat=0.05, gamma=0.15, single=0.3, resort=0.15, noise=1.5, bias=0.5, uneven=0.5)
K.update(
    tier=0.8,
    smallcount=0.25,
    gapshare=0.35,
    smallsize=0.2,
    rshare=0.1,
    bshare=0.03,
    refill=0.25,
    coarse=0.006,
    fine=0.001,
    polish=0.15,
)
K.update(w0=1.1, early=0.7, patience=200, polish=0.2)
K.update(coarse=0.003, fine=0.001)
