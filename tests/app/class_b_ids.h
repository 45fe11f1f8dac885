// Which of the Class B checks belong to which plan.
#pragma once

#include "tests/app/test_beacon.h"

namespace bb::test {

/// Those that an ordinary run of the class-b plan does not list. class_b_dialogue_test.cpp fails each.
inline const std::set<std::string_view> kOtherClassBIds = {"class_b.acknowledgement",
                                                           "class_b.answer_18",
                                                           "class_b.answer_19",
                                                           "class_b.mode_22",
                                                           "class_b.mode_23",
                                                           "class_b.band",
                                                           "class_b.dsc",
                                                           "class_b.received_types",
                                                           "class_b.safety_text",
                                                           "class_b.cut_off",
                                                           "class_b.sense_threshold",
                                                           "class_b.sense_window",
                                                           "class_b.static_change",
                                                           "class_b.static_resumption"};

inline size_t count_of_class_b_plan_limits() { return limit_ids("class_b.").size() - kOtherClassBIds.size(); }

}  // namespace bb::test
