proxcheck_layer(properties PUBLIC proxcheck::oracle rapidcheck PRIVATE TBB::tbb)
proxcheck_headers(proxcheck_properties properties PUBLIC)
