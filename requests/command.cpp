#include "requests/command.hpp"

#include "properties/application.hpp"
#include "requests/outputs.hpp"

namespace proxcheck::requests {

Reply perform(const Command& command, Arguments::Values values, Host& host,
              std::vector<std::string> words) {
  const Arguments arguments(command.name, command.options, std::move(values), std::move(words));
  require_writable_outputs(arguments, host);
  const ProgressScope listening(&host);
  Result unanswered = Unanswered{};
  try {
    Reply reply = command.answer(arguments, host);
    if (auto* document = std::get_if<Document>(&reply.result)) {
      document->json["version"] = PROXCHECK_VERSION;
    }
    host.show(reply.result);
    write_outputs(arguments, host, reply);
    return reply;
  } catch (const WorkLimit& limit) {
    unanswered = Unanswered{Verdict::undecided, limit.what()};
  } catch (const Unavailable& unavailable) {
    unanswered = Unanswered{unavailable.verdict(), unavailable.what()};
  }
  host.show(unanswered);
  return {unanswered};
}

}  // namespace proxcheck::requests
