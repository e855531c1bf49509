"""The incremental joint parser of Zhou et al. (2016): concepts and relations in one beam."""
