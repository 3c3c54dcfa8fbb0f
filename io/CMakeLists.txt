proxcheck_layer(io PUBLIC proxcheck_multiprecision
                PRIVATE nlohmann_json::nlohmann_json LibArchive::LibArchive)
