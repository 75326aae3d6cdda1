"""The paper's identities, the prover that checks them and users' claims, and its verdicts."""
