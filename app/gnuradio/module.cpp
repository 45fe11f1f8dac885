#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include "app/gnuradio/tester_block.h"

namespace {

namespace py = pybind11;
using bb::TesterBlock;

void bind(py::module_& module) {
  py::module_::import("gnuradio.gr");
  // No block makes a beacon's signal, since it could be wired to a radio round the interlock.
  module.doc() = "BeaconBench's receivers and judge, as GNU Radio blocks.";
  module.attr("__version__") = BEACONBENCH_VERSION;
  py::class_<TesterBlock, gr::block, gr::basic_block, std::shared_ptr<TesterBlock>>(module, "tester")
      .def(py::init([](double rate_hz, std::optional<double> center_hz, bool audio,
                       const std::filesystem::path& path, const std::string& plan,
                       std::optional<double> clock_uncertainty_ppm) {
             return gnuradio::make_block_sptr<TesterBlock>(
                 TesterBlock::Settings{rate_hz, center_hz, audio, path, plan, clock_uncertainty_ppm});
           }),
           py::arg("rate_hz"), py::arg("center_hz") = py::none(), py::arg("audio") = false,
           py::arg("path") = "", py::arg("plan") = "", py::arg("clock_uncertainty_ppm") = py::none())
      .def("finish", &TesterBlock::finish, py::call_guard<py::gil_scoped_release>());
}

}  // namespace

// NOLINTNEXTLINE: the macro is pybind11's.
PYBIND11_MODULE(beaconbench, module) { bind(module); }
