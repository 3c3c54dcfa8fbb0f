proxcheck_layer(requests PUBLIC proxcheck_reports proxcheck_io)
target_compile_definitions(proxcheck_requests PUBLIC PROXCHECK_VERSION="${PROJECT_VERSION}")
