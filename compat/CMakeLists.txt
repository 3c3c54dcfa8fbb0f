# The targets of release 0.1, each with the layers that now hold its code.
proxcheck_public_target(multiprecision proxcheck_multiprecision)
proxcheck_public_target(oracle proxcheck_judge)
proxcheck_public_target(properties proxcheck_judge proxcheck_queries)
proxcheck_public_target(reports proxcheck_reports)
proxcheck_public_target(io proxcheck_io)
