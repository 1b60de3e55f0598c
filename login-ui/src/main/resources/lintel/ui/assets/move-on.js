// Takes the browser on to the app. It keeps to ES5, since some embedded and test browsers parse no more.
(function () {
  var form = document.querySelector("form[data-submits-itself]");
  var gone = false;

  // Only once, since a code works only once.
  function moveOn() {
    if (gone) return;
    gone = true;
    if (form) form.submit();
    else location.replace(document.querySelector("main a").href);
  }

  addEventListener("click", function (event) { gone = gone || event.target.matches("a, button"); });
  addEventListener("pageshow", function (event) { if (event.persisted) location.reload(); });

  if (document.querySelector("iframe")) {
    // Other apps sign out in the frames. One that hangs must not hold the person up.
    addEventListener("load", moveOn);
    setTimeout(moveOn, 5000);
  } else {
    moveOn();
  }
})();
