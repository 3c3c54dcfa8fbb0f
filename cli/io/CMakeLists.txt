proxcheck_layer(io PUBLIC proxcheck::multiprecision PRIVATE nlohmann_json::nlohmann_json)
proxcheck_headers(proxcheck_io io PUBLIC)
