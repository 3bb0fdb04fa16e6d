# How C++ is compiled. Only src/pg/ needs the server's headers. COPT adds flags, as in PGXS.

# Fused multiply-adds would make results depend on the processor.
OPTIMIZE ?= -O2 -g1 -DNDEBUG
COMMON_FLAGS = -std=c++20 $(OPTIMIZE) -ffp-contract=off -Wall -Wextra -Isrc -pthread -fPIC \
  -fvisibility=hidden -fvisibility-inlines-hidden -fstack-protector-strong $(COPT)
# The server's macros rely on the first two. exports.map decides what this layer exports.
SERVER_FLAGS = -fno-strict-aliasing -fwrapv -D_GNU_SOURCE -DUNIVCLUST_PG_LAYER \
  -isystem $(SERVER_INCLUDE) -fvisibility=default
ENGINE_LIBS = -lglpk -lhwy -pthread

# The EWKB parser never calls the server, so the unit tests link it too.
SERVER_SOURCES := $(filter-out src/pg/ewkb%,$(wildcard src/pg/*.cpp))
ENGINE_SOURCES := $(filter-out $(SERVER_SOURCES),$(wildcard src/*/*.cpp))

objects = $(patsubst %.cpp,$(BUILD)/%.o,$(sort $(1)))
SERVER_OBJECTS := $(call objects,$(SERVER_SOURCES))
ENGINE_OBJECTS := $(call objects,$(ENGINE_SOURCES))

$(SERVER_OBJECTS): private LAYER_FLAGS = $(SERVER_FLAGS)

$(BUILD)/%.o: %.cpp
	@mkdir -p $(@D)
	$(CXX) $(COMMON_FLAGS) $(LAYER_FLAGS) -MMD -MP -c $< -o $@

-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
