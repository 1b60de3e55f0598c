package dev.lintel.ui.selfservice;

import dev.lintel.authn.flow.AccountGate;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Who;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The access rule of an account page, which {@link AccountPageSupport} enforces before the method
 * runs. The method takes a {@link AccountPageSupport.Call}. It returns an {@code Optional<Page>},
 * which is empty if it has answered by itself.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
@Allowed(Who.ACCOUNT_ROUTE)
@interface AccountRoute {
  AccountGate.Needs needs();

  /** The page below {@code /account} to come back to after a sign-in. It may use path variables. */
  String returnTo() default "";
}
