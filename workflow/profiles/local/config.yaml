# Used by `make` and `colormeasures reproduce`, so that a killed run needs no cleaning up.
rerun-incomplete: true
nolock: true # Snakemake's lock outlives a killed run; the workflow takes one that does not
cores: all # --cores, -j and a later profile win
