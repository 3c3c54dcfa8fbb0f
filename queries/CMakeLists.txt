proxcheck_layer(queries PUBLIC proxcheck_properties PRIVATE TBB::tbb)
