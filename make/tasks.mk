# Tasks for contributors; docs/contributing.md describes them.
.PHONY: unit regress pgtap server-tests

UNIT ?= $(wildcard test/unit/*.cpp)
FILTER ?= *
UNIT_OBJECTS := $(call objects,$(UNIT))
SUPPORT_OBJECTS := $(call objects,$(wildcard test/unit/*/*.cpp))
UNIT_FLAGS = -O1 -Itest/unit

$(UNIT_OBJECTS) $(SUPPORT_OBJECTS): private LAYER_FLAGS = $(UNIT_FLAGS) -include $(BUILD)/gtest.hpp
$(UNIT_OBJECTS) $(SUPPORT_OBJECTS): $(BUILD)/gtest.hpp.gch

$(BUILD)/gtest.hpp.gch:
	@mkdir -p $(@D)
	printf '#include <%s>\n' gtest/gtest.h algorithm chrono cmath functional numeric random span \
	  thread >$(basename $@)
	$(CXX) $(COMMON_FLAGS) $(UNIT_FLAGS) -x c++-header $(basename $@) -o $@

$(BUILD)/engine.a: $(ENGINE_OBJECTS) $(SUPPORT_OBJECTS)
	rm -f $@
	$(AR) rcsT $@ $^

unit: $(UNIT_OBJECTS) $(BUILD)/engine.a
	$(CXX) $(COMMON_FLAGS) $^ -lgtest_main -lgtest $(ENGINE_LIBS) -o $(BUILD)/unit
	$(BUILD)/unit --gtest_brief=1 --gtest_filter='$(FILTER)'

PGTAP ?= $(wildcard test/pgtap/*.sql)
SERVER_TESTS ?= $(wildcard test/server/*.t)
export PG_CONFIG BUILD

regress: all
	scripts/with-cluster $(MAKE) installcheck

pgtap: all
	scripts/with-cluster pg_prove $(PGTAP)

server-tests: all
	scripts/with-cluster prove $(SERVER_TESTS)
