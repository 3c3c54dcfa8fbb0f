proxcheck_layer(properties PUBLIC proxcheck_oracle rapidcheck PRIVATE TBB::tbb)
