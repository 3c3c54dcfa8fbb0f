#include "reports/proofs/coq_text.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "oracle/worst_case/check.hpp"
#include "reports/pages/templates.hpp"
#include "reports/proofs/coq_setting.hpp"
#include "src/multiprecision/number_text.hpp"

namespace proxcheck::worst_case {
namespace {

std::string coq_template(const std::string& name) {
  return name.empty() ? "" : page_templates().at("coq/" + name + ".v");
}

std::string coq_templates(const std::vector<std::string>& names) {
  std::string text;
  for (const std::string& name : names) text += coq_template(name) + '\n';
  return text;
}

/// No character is left that could end a comment, or begin a string within it.
std::string inert_in_coq(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char c) { return std::isalnum(c) == 0 && c != '-' && c != '_'; }, ' ');
  return text;
}

/// The theorems about one step, in a section of their own.
class CoqTheorems {
 public:
  CoqTheorems(const Contraction& claim, const CoqStep& step, const CoqSetting& setting)
      : claim_(&claim), text_(&step), setting_(&setting) {}

  [[nodiscard]] std::string text(const Checked& checked) const {
    return fmt::format(
        R"(Section Certificate.
Context {{K : scalars}}.
{setting}
(* The method: any state, and what one step computes from it. *)
{parameters}{lines}{similarity}
Let V {registers} : scalar :=
  {lyapunov}.

Let factor : Q := {factor}.

Theorem contraction :
  {next}
  <= factor * V {state}{plus}.
Proof.
{spending}  cbv beta delta [V norm2].
  {certify_step}.
Qed.

Theorem V_bounds_the_error : {floor} * norm2 {error} <= V {state}.
Proof.
  cbv beta delta [V norm2].
  {certify_state}.
Qed.

End Certificate.

Print Assumptions contraction.
Print Assumptions V_bounds_the_error.
)",
        fmt::arg("setting", setting_->declarations), fmt::arg("parameters", text_->parameters()),
        fmt::arg("lines", lines()), fmt::arg("similarity", setting_->similarity),
        fmt::arg("registers", registers(true)), fmt::arg("lyapunov", lyapunov()),
        fmt::arg("factor", exact_text(claim_->factor)), fmt::arg("next", text_->expected_next()),
        fmt::arg("state", registers(false)),
        fmt::arg("plus", claim_->plus == 0 ? "" : " + " + coq_number(claim_->plus)),
        fmt::arg("spending", setting_->spending),
        fmt::arg("certify_step", certify(step().lines.size(), setting_->step_facts)),
        // Half of it leaves room for the checker's rounding, where the floor is attained.
        fmt::arg("floor", coq_number(checked.floor / 2)),
        fmt::arg("error", deviation(step().part_of(checked.bounded, false))),
        fmt::arg("certify_state", certify(step().registers, setting_->state_facts)));
  }

 private:
  [[nodiscard]] const Step& step() const { return text_->step(); }

  [[nodiscard]] bool is_variable(std::size_t line) const {
    return line < step().registers || step().lines[line].is_call() || text_->errs(line);
  }

  [[nodiscard]] std::string typed(std::size_t line) const {
    return step().lines[line].name + (text_->varies(line) ? " : nat -> H" : " : H");
  }

  [[nodiscard]] std::string registers(bool with_types) const {
    std::vector<std::string> names;
    for (std::size_t r = 0; r < step().registers; ++r) {
      names.push_back(with_types ? '(' + typed(r) + ')' : step().lines[r].name);
    }
    return fmt::format("{}", fmt::join(names, " "));
  }

  [[nodiscard]] std::string definition_of(std::size_t line) const {
    const Step::Line& call = step().lines[line];
    const std::string& callee = setting_->callees[line];
    const auto alone = [this](std::size_t other) { return text_->sum({{other, {1, 1}}}); };
    if (call.is_inexact()) {
      const std::string exact = alone(call.position);
      const std::string move = fmt::format(" * norm2 ({} - {})",
                                           text_->sum(step().lines[call.position].argument), exact);
      return fmt::format("norm2 ({} - {}) <= ({} ^ 2)%Q{}", alone(line), exact,
                         text_->number(call.step),
                         call.kind == Step::Line::Kind::inexact ? "" : move);
    }
    if (call.kind == Step::Line::Kind::resolvent) {
      return fmt::format("resolves {} {} {} {}", callee, text_->number(call.step),
                         text_->sum(call.argument), alone(line));
    }
    const bool stored = call.kind == Step::Line::Kind::stored;
    return fmt::format("{} {}%V {}", callee,
                       stored ? alone(call.position) : text_->sum(call.argument), alone(line));
  }

  [[nodiscard]] std::string lines() const {
    std::string text;
    for (std::size_t line = 0; line < step().lines.size(); ++line) {
      if (is_variable(line)) text += fmt::format("Variable {}.\n", typed(line));
      if (!step().lines[line].is_call() && !text_->errs(line)) continue;
      text += fmt::format("Hypothesis defines_{} : {}{}.\n", step().lines[line].name,
                          text_->varies(line) ? "forall i, " : "", definition_of(line));
    }
    return text;
  }

  /// A part of the state less its rest: at row j, or in the mean if it is a table's.
  [[nodiscard]] std::string deviation(const StatePart& part) const {
    const std::size_t r = step().line_of(part);
    const bool at_row = is_per_row(part) && text_->draws();
    const std::string& name = step().lines[r].name;
    std::map<std::string, Rational> terms{
        {at_row ? name + " j" : (text_->varies(r) ? "mean " : "") + name, 1}};
    for (const auto& [vector, share] : (at_row ? setting_->rests : setting_->mean_rests)[r]) {
      terms[vector] = -share;
    }
    return coq_sum(terms);
  }

  [[nodiscard]] std::string deviation(const Deviation& parts) const {
    std::map<std::string, Rational> terms;
    for (const auto& [part, share] : parts.terms) terms[deviation(part)] += share;
    return coq_sum(terms);
  }

  /// The checker reads a sum over the rows only if each term depends on its own row alone. So
  /// Σ‖rowⱼ + shared‖² is written Σ‖rowⱼ‖² − n‖mean‖² + n‖mean + shared‖².
  [[nodiscard]] std::string square(const Deviation& root) const {
    Deviation row;
    Deviation mean;
    for (const auto& [part, share] : root.terms) {
      if (!is_per_row(part) || !text_->draws()) continue;
      row.add(part, share);
      mean.add(step().part_of(step().line_of(part), true), share);
    }
    if (row.terms.empty()) return "norm2 " + deviation(root);
    std::string total = fmt::format("total (fun j => norm2 {})", deviation(row));
    if (row.terms.size() == root.terms.size()) return total;
    const Deviation whole = root - row + mean;
    return fmt::format("({}\n      - n * norm2 {}{})", total, deviation(mean),
                       whole.terms.empty() ? "" : " + n * norm2 " + deviation(whole));
  }

  [[nodiscard]] std::string lyapunov() const {
    std::vector<std::string> squares;
    for (const auto& [weight, root] : claim_->lyapunov.squares) {
      squares.push_back((weight == 1 ? "" : coq_number(weight) + " * ") + square(root));
    }
    return fmt::format("{}", fmt::join(squares, "\n  + "));
  }

  /// With the variables of so many lines.
  [[nodiscard]] std::string certify(std::size_t count,
                                    const std::vector<std::string>& facts) const {
    std::vector<std::string> fixed = setting_->fixed;
    std::vector<std::string> varying = setting_->varying;
    for (std::size_t line = 0; line < count; ++line) {
      if (is_variable(line))
        (text_->varies(line) ? varying : fixed).push_back(step().lines[line].name);
    }
    std::string nest;
    for (const std::string& fact : facts) nest += "(conj " + fact + ' ';
    return fmt::format("Checker.{} (Checker.Build_variables K H [{}] [{}])\n    {}I{}",
                       setting_->certify, fmt::join(fixed, "; "), fmt::join(varying, "; "), nest,
                       std::string(facts.size(), ')'));
  }

  const Contraction* claim_;
  const CoqStep* text_;
  const CoqSetting* setting_;
};

CoqStep coq_step(const ClassProof& proof) {
  return {proof.claim.step(), proof.members.n == 1U, !proof.members.noiseless};
}

CoqStep coq_step(const ProblemProof& proof) {
  return {proof.claim.step(), proof.problem->size() == 1, false};
}

}  // namespace

std::string coq_call(const CoqStep& step, std::size_t line) {
  const std::string name = "defines_" + step.step().lines[line].name;
  return step.varies(line) ? '(' + name + " i)" : name;
}

std::string coq_draws(const CoqStep& step, std::optional<std::size_t> n) {
  if (!step.draws()) return "";
  std::string text = "Context {draws : distribution}.\n";
  if (!step.step().has_table() && !step.draws_batch()) return text;
  text += fmt::format(
      "Let operators : positive := {}.\nLet n : Q := Zpos operators # 1.\n"
      "Hypothesis uniform_draws : uniform operators.\n",
      n.value());
  if (!step.draws_batch()) return text;
  return text +
         fmt::format("Context {{drawn : batches}}.\nHypothesis fair_batches : fair operators {}.\n",
                     step.step().batch);
}

std::string coq_text(const Proof& proof) {
  const Checked checked = check(proof);
  const auto write = [&checked](const auto& held) {
    const CoqStep step = coq_step(held);
    const CoqSetting setting = coq_setting(held, step, checked);
    const bool batches = step.draws_batch();
    return fmt::format(
        "(* A rate of {} on {}.\n"
        "   To check it, run coqc on this file, which needs only Coq's standard library.\n"
        "   Read the words below, and the theorems at the end. The module between them needs no\n"
        "   reading: Coq checks it, and no theorem's statement mentions it. *)\n\n"
        "{}{}{}\n(** * The checker, and the proof that it is sound *)\n\nModule Checker.\n\n"
        "{}\n{}\n{}{}\nEnd Checker.\n\n(** * The theorems *)\n\n{}",
        inert_in_coq(step.step().method), setting.subject, coq_template("vocabulary"),
        coq_template(batches ? "batch_words" : ""), coq_template(setting.words),
        coq_template("algebra"), coq_template("terms"), coq_template(batches ? "batches" : ""),
        coq_templates(setting.checker), CoqTheorems(held.claim, step, setting).text(checked));
  };
  return std::visit(write, proof);
}

}  // namespace proxcheck::worst_case
