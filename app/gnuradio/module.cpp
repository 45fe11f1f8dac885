#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include "app/gnuradio/blocks.h"

namespace {

namespace py = pybind11;
using beaconbench::Tester;
using Path = std::filesystem::path;
using Seconds = std::optional<double>;

void bind(py::module_& module) {
  py::module_::import("gnuradio.gr");
  // No block makes a beacon's signal, since it could be wired to a radio round the interlock.
  module.doc() = "BeaconBench's receivers and judge, as GNU Radio blocks.";
  module.attr("__version__") = BEACONBENCH_VERSION;
  module.def("channel", beaconbench::channel, py::arg("band"), py::arg("rate_hz"),
             py::arg("center_hz") = py::none());
  module.def("fgb_receiver", beaconbench::fgb_receiver);
  module.def("sgb_receiver", beaconbench::sgb_receiver);
  module.def("ais_receiver", beaconbench::ais_receiver);
  module.def("homer_receiver", beaconbench::homer_receiver);
  module.def("small_craft_receiver", beaconbench::small_craft_receiver);
  module.def(
      "message_decoder", [](const Path& path) { return beaconbench::message_decoder(path); },
      py::arg("path") = "");
  module.def(
      "collision_detector",
      [](const Path& path, Seconds alignment_s) {
        return beaconbench::collision_detector(path, alignment_s);
      },
      py::arg("path") = "", py::arg("alignment_s") = py::none());
  module.def(
      "judge",
      [](const std::string& plan, const Path& path, Seconds alignment_s,
         const std::map<std::string, std::string>& options) {
        return beaconbench::judge(plan, path, alignment_s, options);
      },
      py::arg("plan"), py::arg("path") = "", py::arg("alignment_s") = py::none(),
      py::arg("options") = py::dict());
  py::class_<Tester, gr::block, gr::basic_block, std::shared_ptr<Tester>>(module, "tester")
      .def(py::init([](double rate_hz, std::optional<double> center_hz, bool audio, const Path& path,
                       const std::string& plan, std::optional<double> clock_uncertainty_ppm) {
             return beaconbench::tester({rate_hz, center_hz, audio, path, plan, clock_uncertainty_ppm});
           }),
           py::arg("rate_hz"), py::arg("center_hz") = py::none(), py::arg("audio") = false,
           py::arg("path") = "", py::arg("plan") = "", py::arg("clock_uncertainty_ppm") = py::none())
      .def("finish", &Tester::finish, py::call_guard<py::gil_scoped_release>());
}

}  // namespace

// NOLINTNEXTLINE: the macro is pybind11's.
PYBIND11_MODULE(beaconbench, module) { bind(module); }
