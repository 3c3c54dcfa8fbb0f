proxcheck_layer(reports PUBLIC proxcheck::properties nlohmann_json::nlohmann_json)
proxcheck_headers(proxcheck_reports reports PUBLIC)
