#pragma once

#include <new>
#include <sstream>
#include <string>
#include <string_view>

#include <pugixml.hpp>

#include "src/message_text.hpp"

// pugixml, for text that may be anybody's: what XML cannot hold is escaped as for a terminal. It
// reports a lack of memory only by its return values, which become std::bad_alloc here.
namespace proxcheck::xml {

inline void set(pugi::xml_node element, const char* name, std::string_view value) {
  pugi::xml_attribute attribute = element.attribute(name);
  if (attribute.empty()) attribute = element.append_attribute(name);
  if (!attribute.set_value(printable_lines(value).c_str())) throw std::bad_alloc();
}

inline pugi::xml_node add(pugi::xml_node parent, const char* name, std::string_view text = "") {
  pugi::xml_node element = parent.append_child(name);
  if (element.empty() || (!text.empty() && !element.text().set(printable_lines(text).c_str())))
    throw std::bad_alloc();
  return element;
}

inline std::string text_of(const pugi::xml_document& document, unsigned format) {
  std::ostringstream text;
  text.exceptions(std::ios::badbit);
  document.save(text, "  ", format, pugi::encoding_utf8);
  return text.str();
}

}  // namespace proxcheck::xml
