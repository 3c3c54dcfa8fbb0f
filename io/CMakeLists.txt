proxcheck_layer(io PUBLIC proxcheck_multiprecision
                PRIVATE nlohmann_json::nlohmann_json ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA)
