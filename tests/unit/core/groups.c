#include "tests/unit/core/layers.h"

SUITE(groups);

#define GROUP(...) .effect = &glim_effect_group, LAYERS(__VA_ARGS__)
#define SCENE(title, seconds, ...)                                                                 \
    { .name = (title), GROUP(__VA_ARGS__), GLIM_OPTIONS(NUMBER("duration", seconds)) }

Test(groups, opacity_applies_to_the_contents_as_one) {
    const glim_show show = {LAYERS(
        {GREY(0.2f)}, {GROUP({GREY(1)}, {GREY(0.6f)}), GLIM_OPTIONS(NUMBER("opacity", 0.5f))})};
    assert_near(red_at(strip(1, &show), 0, 0), 0.4);
}

Test(groups, layers_in_a_normal_group_blend_with_what_lies_below_it) {
    const glim_show show = {LAYERS({GREY(0.2f)}, {GROUP({GREY(0.4f), .blend = GLIM_BLEND_ADD}),
                                                  GLIM_OPTIONS(NUMBER("opacity", 0.5f))})};
    assert_near(red_at(strip(1, &show), 0, 0), 0.4);
}

Test(groups, a_multiplying_group_leaves_alone_what_it_does_not_cover) {
    const glim_show show = {LAYERS(
        {GREY(0.8f)}, {GROUP({FAINT(0.5f, 0.5f), RUN(1, 1)}), .blend = GLIM_BLEND_MULTIPLY})};
    glim_compositor *compositor = strip(2, &show);
    assert_near(red_at(compositor, 0, 0), 0.8);
    assert_near(red_at(compositor, 0, 1), 0.6);
}

Test(groups, a_mask_lets_a_layer_through_where_it_is_bright) {
    const glim_layer mask = {GREY(0.25f), RUN(1, 1)};
    const glim_show show = {LAYERS({GREY(0.2f)}, {GROUP({GREY(1)}), .mask = &mask})};
    glim_compositor *compositor = strip(2, &show);
    assert_near(red_at(compositor, 0, 0), 0.2);
    assert_near(red_at(compositor, 0, 1), 0.4);
}

static const glim_layer three[] = {SCENE("a", 4, {GREY(0.2f)}), SCENE("b", 4, {GREY(0.6f)}),
                                   SCENE("c", 2, {GREY(1)})};

static glim_compositor *playlist(const glim_layer scenes[3], const char *transition, float loop) {
    glim_option *options = test_memory(2 * sizeof *options);
    options[0] = (glim_option)WORD("transition", transition);
    options[1] = (glim_option)NUMBER("loop", loop);
    glim_layer *layer = test_memory(sizeof *layer);
    *layer =
        (glim_layer){&glim_effect_scenes, NULL, options, 2, .layers = scenes, .layer_count = 3};
    glim_show *show = test_memory(sizeof *show);
    *show = (glim_show){layer, 1};
    return strip(101, show);
}

Test(groups, a_playlist_crossfades_on_time_and_rests_in_between) {
    glim_compositor *compositor = playlist(three, "crossfade", 1);
    assert_near(red_at(compositor, 0, 0), 0.2);
    cr_assert(glim_compositor_draw(compositor, 1)->until == 4);
    assert_near(red_at(compositor, 4.25, 0), 0.3);
    assert_near(red_at(compositor, 5, 0), 0.6);
    cr_assert(!glim_compositor_draw(compositor, 6)->changed);
    assert_near(red_at(compositor, 10.5, 0), 0.6); /* Halfway from c back to a. */
    assert_near(red_at(compositor, 1, 0), 0.2);    /* Time went back. */
}

Test(groups, a_playlist_is_at_the_same_point_after_400_days) {
    assert_near(red_at(playlist(three, "crossfade", 1), 400 * 86400 + 4.25, 0), 0.3);
    assert_near(red_at(playlist(three, "crossfade", 0), 400 * 86400 + 4.25, 0), 1);
}

Test(groups, a_wipe_goes_from_left_to_right_and_a_dissolve_has_no_direction) {
    const glim_frame *wipe = glim_compositor_draw(playlist(three, "wipe", 1), 4.5);
    const glim_frame *dissolve = glim_compositor_draw(playlist(three, "dissolve", 1), 4.5);
    int rises = 0;
    for (int i = 0; i < 100; i++) {
        cr_assert(wipe->r[i + 1] <= wipe->r[i]);
        rises += dissolve->r[i + 1] > dissolve->r[i];
    }
    assert_near(wipe->r[0], 0.6);
    assert_near(wipe->r[100], 0.2);
    cr_assert(rises > 20 && rises < 60, "%d", rises);
}

Test(groups, a_scene_is_chosen_by_name_and_a_transition_turns_back_without_a_jump) {
    glim_compositor *compositor = playlist(three, "crossfade", 1);
    red_at(compositor, 0, 0);
    cr_assert(glim_compositor_set_scene(compositor, "d") == GLIM_ERROR_NAME);
    cr_assert(glim_compositor_set_scene(compositor, "C") == GLIM_OK);
    assert_near(red_at(compositor, 1, 0), 0.2);
    assert_near(red_at(compositor, 1.25, 0), 0.4);
    glim_compositor_set_scene(compositor, "a");
    assert_near(red_at(compositor, 1.25, 0), 0.4);
    assert_near(red_at(compositor, 1.5, 0), 0.2);
}

Test(groups, each_turn_of_a_scene_starts_its_own_time_at_zero) {
    probe clock = {0};
    const glim_layer scenes[] = {three[0], SCENE("b", 4, {&probe_effect, .data = &clock}),
                                 three[2]};
    glim_compositor *compositor = playlist(scenes, "cut", 1);
    assert_near(glim_compositor_draw(compositor, 4.5)->g[0], 0.5);
    assert_near(glim_compositor_draw(compositor, 14.75)->g[0], 0.75);
    cr_assert(clock.starts == 2);
}
