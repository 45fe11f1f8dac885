set(manual ${CMAKE_CURRENT_BINARY_DIR}/beaconbench.1.gz)
add_custom_command(OUTPUT ${manual} DEPENDS make-manual beaconbench beaconbench-gui
                   COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/make-manual ${CMAKE_RUNTIME_OUTPUT_DIRECTORY} ${manual})
add_custom_target(manual ALL DEPENDS ${manual})

install(TARGETS beaconbench beaconbench-gui DESTINATION bin)
install(FILES ${manual} DESTINATION share/man/man1)
install(FILES ${manual} DESTINATION share/man/man1 RENAME beaconbench-gui.1.gz)
install(FILES beaconbench.desktop DESTINATION share/applications)
install(FILES beaconbench.svg DESTINATION share/icons/hicolor/scalable/apps)
install(FILES completion.bash DESTINATION share/bash-completion/completions RENAME beaconbench)
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION share/doc/beaconbench RENAME copyright)
install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION share/doc/beaconbench)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION share/doc/beaconbench)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME beaconbench)
set(CPACK_PACKAGE_CONTACT "The BeaconBench project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "EPIRB tester and emulator for software radios")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "It reads, judges and emulates distress beacons on 406 MHz, AIS and 121.5 MHz,
with a USRP, a HackRF or an RTL-SDR.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION hamradio)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What is loaded at run time, and so is not seen in the programs.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "fonts-dejavu-core, fonts-ipafont-gothic, qt6-qpa-plugins, soapysdr0.8-module-hackrf, soapysdr0.8-module-rtlsdr")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuradio, qt6-translations-l10n, uhd-host, uhd-soapysdr")
include(CPack)
