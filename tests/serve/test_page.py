import pytest

from amrbatch.amr.notation import to_penman
from tests.serve.servers import BROWSER, chromium, in_thread

expect = pytest.importorskip("playwright.sync_api").expect
pytestmark = pytest.mark.skipif(BROWSER is None, reason="no Chromium is on PATH")


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser):
    errors = []
    with browser.new_page() as page:
        page.on("pageerror", lambda error: errors.append(error))
        yield page
    assert not errors


def submit(page, sentence):
    page.fill("#sentence", sentence)
    page.press("#sentence", "Enter")
    expect(page.locator("#result")).to_have_attribute("aria-busy", "false")


def node(page, label):
    return page.locator(".node", has_text=label).first


def lit_words(page):
    return page.locator("#words .lit").all_text_contents()


def test_a_sentence_gets_its_graph_and_penman_from_this_server_alone(page, client, parser):
    addresses, complaints = [], []
    page.on("request", lambda request: addresses.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    page.goto(str(client.base_url))
    submit(page, "The girl sees a dog.")
    graph = parser.parse("The girl sees a dog.").graph
    assert page.inner_text("#penman") == to_penman(graph)
    assert page.locator(".node text").all_text_contents() == [each.label for each in graph.nodes]
    assert all(address.startswith(str(client.base_url)) for address in addresses)
    assert not complaints


def test_pointing_and_focus_light_the_right_words_even_after_emoji(page, client):
    page.goto(str(client.base_url))
    submit(page, "😀😀 The boy sees the girl.")
    node(page, "boy").hover()
    assert lit_words(page) == ["boy"]
    page.hover("h1")
    assert lit_words(page) == []
    node(page, "girl").focus()
    assert lit_words(page) == ["girl"]
    page.locator("#words span", has_text="boy").hover()
    assert "boy" in page.locator(".node.lit text").all_text_contents()


def test_markup_in_a_sentence_stays_text(browser, client):
    sentence = (
        'Mr. <b>Smith</b> saw </text><script>window.ran = 1</script> <img src=x onerror="window.ran=1"> &lt;'
    )
    with browser.new_page(bypass_csp=True) as page:  # the page must be safe without its policy
        page.goto(str(client.base_url))
        submit(page, sentence)
        assert page.text_content("#words") == sentence
        assert page.locator(".node").count() > 0
        assert page.locator("main script, main img, main b").count() == 0
        assert page.evaluate("window.ran") is None


def test_the_page_asks_for_a_token_and_shows_refusals(page, parser):
    with in_thread(parser, token="sesame", body_bytes=100) as client:
        page.goto(str(client.base_url))
        expect(page.get_by_role("alert")).to_contain_text("needs its token")
        page.fill("#token", "barley")
        submit(page, "The boy sleeps.")
        expect(page.get_by_role("alert")).to_contain_text("wrong")
        page.fill("#token", "sesame")
        submit(page, "The boy sleeps.")
        expect(node(page, "boy")).to_be_visible()
        expect(page.locator("#problem")).to_be_hidden()
        submit(page, "Go. " * 30)
        expect(page.get_by_role("alert")).to_contain_text("at most 100 bytes")
        expect(page.locator("#result")).to_be_hidden()
    submit(page, "Go.")
    expect(page.get_by_role("alert")).to_contain_text("does not answer")
