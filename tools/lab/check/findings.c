#include "tools/lab/check/findings.h"

const JudgedBeam *findings_worst(const Findings *findings)
{
    const JudgedBeam *last = &findings->judged[findings->judged_count - 1];
    return last->result.verdict > findings->judged[0].result.verdict ? last : &findings->judged[0];
}

Verdict findings_verdict(const Findings *findings)
{
    Verdict verdict = findings_worst(findings)->result.verdict;
    for (size_t i = 0; i < findings->lamp_count; i++) {
        verdict = MAX(verdict, findings->lamps[i].colour.verdict);
    }
    return verdict;
}

Findings *findings_create(void)
{
    Findings *findings = calloc(1, sizeof *findings);
    RuleSet *rules = calloc(2, sizeof *rules);
    if (!findings || !rules) {
        free(findings);
        free(rules);
        return NULL;
    }
    findings->rules = &rules[0];
    findings->right_rules = &rules[1];
    return findings;
}

void findings_free(Findings *findings)
{
    if (findings) {
        distribution_free(&findings->mean);
        histories_free(&findings->histories);
        free(findings->rules);
        free(findings);
    }
}
